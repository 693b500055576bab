version: 1
title:
  en: Each press of K4 toggles LED4
  zh: 每按一次 K4 翻转 LED4
steps:
  - at: 1ms
    hold: K4
    wait: 1ms
    expect: { pin: { name: LED4, changes: 1 } }
    hint:
      en: The loop sees one press thousands of times. Act only when the level has changed.
      zh: 一次按键会被循环读到成千上万遍，只能在电平变化时动作。
  - hold: K1
    wait: 1ms
    expect: { leds: { LED1: on, LED4: on } }
    hint:
      en: Do not wait for K4 to be let go. The other keys must still work.
      zh: 不要原地等待 K4 松开，其他按键还得照常工作。
  - release: K4
    wait: 1ms
    expect: { leds: { LED4: on } }
  - hold: K4
    wait: 1ms
    expect: { leds: { LED4: off } }
  - expect: { findings: none }
