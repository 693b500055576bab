version: 1
title:
  en: LED2 blinks once a second
  zh: LED2 每秒闪烁一次
steps:
  - at: 510ms
    expect: { exceptions: { source: TIMER0, count: 1 } }
    hint:
      en: The first interrupt is due at 0.5 s, and the handler must clear it.
      zh: 第一次中断应在 0.5 s 时到来，处理程序必须清除它。
  - at: 1600ms
    expect: { pin: { name: LED2, frequency: 1Hz, duty: 50% }, exceptions: { source: TIMER0, count: 3 } }
    hint:
      en: Timer 0 is source 10, so INTOFFSET reads 40.
      zh: 定时器 0 是 10 号中断源，INTOFFSET 读出来是 40。
  - expect: { findings: none }
