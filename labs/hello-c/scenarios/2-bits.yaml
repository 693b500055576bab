version: 1
title:
  en: Each byte shows on the LEDs
  zh: 用 LED 显示每个字节
steps:
  - at: 10ms
    send: E
    wait: 8ms
    expect: { serial: "'E' is 69, or 0x45\n", leds: { LED1: on, LED2: off, LED3: on, LED4: off } }
    hint:
      en: 0x45 ends in 0101. A 1 in the byte must become a 0 in GPBDAT.
      zh: 0x45 的低 4 位是 0101。字节中的 1 对应 GPBDAT 中的 0。
  - send: z
    wait: 8ms
    expect: { serial: "'z' is 122, or 0x7a\n", leds: { LED1: off, LED2: on, LED3: off, LED4: on } }
    hint:
      en: LEDs that were lit must be turned off again.
      zh: 上一次点亮的 LED 要能熄灭。
  - expect: { findings: none }
