version: 1
title:
  en: The core runs at 400 MHz
  zh: 内核以 400 MHz 运行
steps:
  - expect: { leds: { LED1: on }, within: 12ms }
  - expect: { leds: { LED2: on }, within: 6ms }
    hint:
      en: Without the asynchronous bus mode the core runs on HCLK, four times slower. Set bits 31 and 30 of CP15 c1.
      zh: 不设异步总线模式，内核就使用 HCLK，慢 4 倍。请置位 CP15 c1 的第 31、30 位。
  - expect: { findings: none }
