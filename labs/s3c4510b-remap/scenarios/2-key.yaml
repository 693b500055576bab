version: 1
title:
  en: K1 toggles LED1
  zh: K1 翻转 LED1
steps:
  - at: 20ms
    expect: { leds: { LED1: off } }
  - press: { key: K1, for: 2ms }
    wait: 4ms
    expect: { exceptions: { source: EINT0, count: 1 }, leds: { LED1: on } }
    hint:
      en: INTOFFSET is four times the source's number. Write that source's bit to INTPND.
      zh: INTOFFSET 是中断源编号的 4 倍。向 INTPND 中该中断源的位写 1。
  - press: { key: K1, for: 2ms }
    wait: 4ms
    expect: { exceptions: { source: EINT0, count: 2 }, leds: { LED1: off } }
  - expect: { findings: none }
