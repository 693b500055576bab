version: 1
title:
  en: The keys play their notes
  zh: 按键奏出相应的音
steps:
  - at: 1ms
    hold: K6
    wait: 8ms
    expect: { pin: { name: GPB0, frequency: 880Hz, duty: 50%, tolerance: 1% } }
    hint:
      en: The pin needs mode 10 and the timer auto reload. A tick is (prescaler + 1) × divider / 50 MHz.
      zh: 引脚要设为 10，定时器要开启自动重装。计数间隔 =（预分频值 + 1）× 分频比 / 50 MHz。
  - hold: K1
    wait: 12ms
    expect: { pin: { name: GPB0, frequency: 523Hz, duty: 50%, tolerance: 1% } }
  - expect: { findings: none }
