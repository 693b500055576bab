version: 1
title:
  en: Each expiry toggles LED1
  zh: 每次溢出翻转 LED1
steps:
  - at: 2ms
    expire: 0
    wait: 1ms
    expect: { exceptions: { source: TIMER0, count: 1 }, leds: { LED1: on } }
    hint:
      en: Clear bit 10 of INTMSK. In the handler write that bit to SRCPND, then to INTPND.
      zh: 清除 INTMSK 第 10 位；处理程序中先向 SRCPND、再向 INTPND 的这一位写 1。
  - expire: 0
    wait: 1ms
    expect: { exceptions: { source: TIMER0, count: 2 }, leds: { LED1: off } }
    hint:
      en: Auto reload must be on, and the return must restore CPSR.
      zh: 要开启自动重装，返回时要恢复 CPSR。
  - expect: { findings: none }
