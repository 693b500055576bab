version: 1
title:
  en: LEDs follow K1 to K3
  zh: LED 跟随 K1～K3
steps:
  - at: 1ms
    hold: K1
    wait: 1ms
    expect: { leds: { LED1: on, LED2: off, LED3: off, LED4: off } }
    hint:
      en: A pressed key reads 0, and a 0 lights an LED. K1 is bit 0 of GPGDAT.
      zh: 按下时读到 0，写 0 点亮 LED。K1 是 GPGDAT 的第 0 位。
  - hold: K3
    wait: 1ms
    expect: { leds: { LED1: on, LED2: off, LED3: on } }
    hint:
      en: Two keys can be down at once. Test each bit by itself.
      zh: 可能同时按下两个键，要逐位判断。
  - release: K1
    hold: K2
    wait: 1ms
    expect: { leds: { LED1: off, LED2: on, LED3: on } }
    hint:
      en: The keys' bits are not next to each other. K2 is bit 3.
      zh: 按键对应的位并不相邻，K2 是第 3 位。
  - expect: { findings: none }
