version: 1
title:
  en: K1 toggles LED1
  zh: K1 翻转 LED1
steps:
  - at: 5ms
    expect: { leds: { LED1: off } }
  - press: { key: K1, for: 2ms }
    wait: 4ms
    expect: { exceptions: { source: EINT4, count: 1 } }
    hint:
      en: PCONG needs 11 for EINT4, and INTMSK has a global bit, 26. Clear EXTINTPND before you write I_ISPC.
      zh: PCONG 中 EINT4 的编码是 11；INTMSK 第 26 位是总屏蔽位。先清 EXTINTPND，再写 I_ISPC。
  - expect: { leds: { LED1: on } }
  - press: { key: K1, for: 2ms }
    wait: 4ms
    expect: { exceptions: { source: EINT4, count: 2 }, leds: { LED1: off } }
    hint:
      en: The return must restore CPSR.
      zh: 返回时必须恢复 CPSR。
  - expect: { findings: none }
