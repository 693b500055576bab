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
      en: The timers count MCLK, 60 MHz. The vector of timer 0 is 0x60.
      zh: 定时器的时钟是 60 MHz 的 MCLK，定时器 0 的向量在 0x60。
  - expect: { findings: none }
