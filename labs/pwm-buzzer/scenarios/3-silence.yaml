version: 1
title:
  en: Silence leaves the pin low
  zh: 静音时引脚为低
steps:
  - at: 1ms
    press: { key: K6, for: 3ms }
    expect: { pin: { name: GPB0, level: 1 }, within: 2ms }
  - at: 5ms
    expect: { pin: { name: GPB0, level: 0 }, memory: { at: GPBCON, word: 1, mask: 3 } }
    hint:
      en: A stopped timer may leave its pin high. Make the pin an ordinary output, at 0.
      zh: 定时器停下时引脚可能停在高电平。要把它改回普通输出并置 0。
  - expect: { findings: none }
