version: 1
title:
  en: The display shows each key
  zh: 数码管显示按下的键
steps:
  - at: 5ms
    press: { key: KEY5, for: 2ms }
    wait: 4ms
    expect: { exceptions: { source: EINT1, count: 1 } }
    hint:
      en: Every way out of the handler must write I_ISPC.
      zh: 处理程序的每条出口都要写 I_ISPC。
  - expect: { leds: { LED1: on }, pin: { name: DIGIT, changes: 1 } }
    hint:
      en: Write one byte to DIGIT for each press, and toggle LED1.
      zh: 每按一次键，向 DIGIT 写一个字节，并翻转 LED1。
  - press: { key: KEYE, for: 2ms }
    wait: 4ms
    expect: { leds: { LED1: off }, pin: { name: DIGIT, changes: 2 }, exceptions: { source: EINT1, count: 2 } }
    hint:
      en: Another key must show another pattern.
      zh: 不同的键应显示不同的段码。
  - expect: { findings: none }
