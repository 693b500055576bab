version: 1
title:
  en: The program shows 9
  zh: 程序显示 9
steps:
  - until: { symbol: done, within: 1ms }
    expect: { leds: { LED1: on, LED2: off, LED3: off, LED4: on }, mode: usr }
    hint:
      en: If your handler calls show, it must have saved lr first.
      zh: 处理程序若要调用 show，必须先保存 lr。
  - expect: { findings: none }
