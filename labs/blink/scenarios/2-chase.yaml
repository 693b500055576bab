version: 1
title:
  en: One LED at a time, round and round
  zh: 逐个点亮，循环往复
steps:
  - expect: { leds: { LED1: on, LED2: off, LED3: off, LED4: off }, within: 1s }
    hint:
      en: A 0 in GPBDAT lights an LED, and a 1 turns it off.
      zh: GPBDAT 中写 0 点亮，写 1 熄灭。
  - wait: 20ms
    expect: { leds: { LED1: on, LED2: off } }
    hint:
      en: Each LED must stay lit long enough to see, from 50 ms to 1 s. Does delay really loop?
      zh: 每个 LED 要亮得让人看清（50 ms～1 s）。delay 真的在循环吗？
  - wait: 13ms
    expect: { leds: { LED1: on, LED2: off } }
  - wait: 11ms
    expect: { leds: { LED1: on, LED2: off } }
  - expect: { leds: { LED1: off, LED2: on, LED3: off, LED4: off }, within: 1s }
    hint:
      en: Shift the bit left for the next LED. Keep it in a register that delay leaves alone.
      zh: 左移一位就是下一个 LED。这个值要放在 delay 不会改动的寄存器里。
  - expect: { leds: { LED1: off, LED2: off, LED3: on, LED4: off }, within: 1s }
  - expect: { leds: { LED1: off, LED2: off, LED3: off, LED4: on }, within: 1s }
  - expect: { leds: { LED1: on, LED2: off, LED3: off, LED4: off }, within: 1s }
    hint:
      en: After LED4, start again from LED1.
      zh: LED4 之后要回到 LED1。
  - expect: { findings: none }
