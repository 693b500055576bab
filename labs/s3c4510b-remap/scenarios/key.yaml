version: 1
title: { en: K1 toggles LED1, zh: K1 翻转 LED1 }
steps:
  - at: 50ms
    expect: { leds: { LED1: "off" } }
  - press: K1
    wait: 100ms
    expect: { leds: { LED1: "on" } }
  - press: K1
    wait: 100ms
    expect:
      leds: { LED1: "off" }
      exceptions: { source: EINT0, count: 2 }
      findings: none
