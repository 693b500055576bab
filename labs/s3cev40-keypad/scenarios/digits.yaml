version: 1
title: { en: The display shows each key, zh: 数码管显示按下的键 }
steps:
  - at: 10ms
    press: KEY5
    wait: 100ms
    expect:
      leds: { LED1: "on" }
      pin: { name: DIGIT, changes: 1 }
  - press: KEYE
  - until: show
    expect: { registers: { r2: 14 } }
  - wait: 100ms
    expect:
      leds: { LED1: "off" }
      exceptions: { source: EINT1, count: 2 }
      findings: none
