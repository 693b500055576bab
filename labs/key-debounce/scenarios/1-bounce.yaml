version: 1
title:
  en: A bouncing press counts once
  zh: 有抖动的按键只计一次
steps:
  - at: 1ms
    hold: { key: K1, bounce: 10ms }
    wait: 2ms
    expect: { findings: none }
    hint:
      en: Clear EINTPEND first, then SRCPND, then INTPND.
      zh: 先清 EINTPEND，再清 SRCPND，最后清 INTPND。
  - at: 50ms
    expect: { memory: { at: presses, word: 1 }, leds: { LED1: on, LED2: off } }
    hint:
      en: Count when the timer expires, not at each edge.
      zh: 应在定时结束时计数，而不是每个边沿都计数。
  - release: { key: K1, bounce: 10ms }
    wait: 50ms
    expect: { memory: { at: presses, word: 1 } }
    hint:
      en: A release bounces too, and makes falling edges. Only the settled level counts.
      zh: 松开时同样会抖动，也会产生下降沿。只有稳定后的电平才算数。
  - press: { key: K1, bounce: 10ms }
    wait: 100ms
    expect: { memory: { at: presses, word: 2 }, leds: { LED1: off, LED2: on } }
  - expect: { findings: none }
