version: 1
title:
  en: Period and duty are exact
  zh: 周期和占空比准确
steps:
  - at: 1ms
    call: { function: tone, args: [20, 5] }
  - wait: 1ms
    expect: { pin: { name: GPB0, frequency: 50kHz, duty: 25%, tolerance: 1% } }
    hint:
      en: The count includes 0. A period is TCNTB0 + 1 ticks, and the pin is high for TCMPB0 + 1.
      zh: 计数包含 0：周期是 TCNTB0 + 1，高电平时间是 TCMPB0 + 1。
  - expect: { findings: none }
