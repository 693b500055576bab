version: 1
title:
  en: A fed watchdog keeps quiet
  zh: 按时喂狗就不会复位
steps:
  - at: 10ms
    expect: { memory: { at: WTCON, word: 0x21, mask: 0x21 } }
    hint:
      en: Bit 5 of WTCON runs the watchdog, and bit 0 lets it reset the board.
      zh: WTCON 第 5 位启动看门狗，第 0 位允许它复位系统。
  - at: 1200ms
    expect: { leds: { LED4: off }, findings: none }
    hint:
      en: Feed it by writing WTCNT. WTDAT is loaded only at a time-out, which is too late.
      zh: 喂狗要写 WTCNT。WTDAT 到超时那一刻才装入，为时已晚。
