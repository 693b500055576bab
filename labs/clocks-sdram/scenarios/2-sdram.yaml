version: 1
title:
  en: The program runs in SDRAM
  zh: 程序在 SDRAM 中运行
steps:
  - expect: { leds: { LED1: on }, within: 12ms }
    hint:
      en: Until the copy is made, reach your own data with adr. ldr r0, =label points into SDRAM.
      zh: 复制完成之前，访问程序自己的数据要用 adr；ldr r0, =标号 得到的是 SDRAM 中的地址。
  - set: { memory: { at: 0x33FFFFFC, word: 0x2440 } }
    expect: { memory: [{ at: 0x33FFFFFC, word: 0x2440 }, { at: BANKSIZE, word: 1, mask: 7 }] }
    hint:
      en: All 13 registers must be written.
      zh: 13 个寄存器都要写。
  - expect: { findings: none }
