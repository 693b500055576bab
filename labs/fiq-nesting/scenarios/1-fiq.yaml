version: 1
title:
  en: FIQ keeps time
  zh: FIQ 准时计时
steps:
  - at: 1500us
    expect: { exceptions: { source: fiq, count: 1 } }
    hint:
      en: Set bit 10 of INTMOD and clear F. The handler must clear SRCPND.
      zh: 置位 INTMOD 第 10 位并清除 F 位。处理程序必须清除 SRCPND。
  - at: 5500us
    expect: { memory: [{ at: milliseconds, word: 5 }, { at: PRIORITY, word: 0, mask: 0x7F }] }
    hint:
      en: Count each FIQ, and turn the arbiters' rotation off.
      zh: 每次 FIQ 计数加 1，并关闭各仲裁器的轮转。
  - press: { key: K1, for: 1ms }
    wait: 10ms
    expect: { leds: { LED1: on }, exceptions: { source: fiq, count: 15, latency: 10us } }
    hint:
      en: Keep F clear and timer 0 unmasked all through irq_entry.
      zh: irq_entry 全程都不能置位 F，也不能屏蔽定时器 0。
  - expect: { findings: none }
