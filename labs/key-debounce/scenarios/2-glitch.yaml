version: 1
title:
  en: A glitch does not count
  zh: 毛刺不计数
steps:
  - at: 1ms
    press: { key: K1, for: 200us }
    wait: 1ms
    expect: { mode: svc }
    hint:
      en: Do not wait in the handler. Start the timer and return.
      zh: 不要在处理程序里延时，启动定时器后立即返回。
  - at: 40ms
    expect: { memory: { at: presses, word: 0 } }
    hint:
      en: When the timer expires, the key is up again. Read the pin.
      zh: 定时结束时按键已经松开了，要再读一次引脚。
  - hold: K1
    wait: 40ms
  - release: K1
    wait: 200us
  - hold: K1
    wait: 40ms
    expect: { memory: { at: presses, word: 1 } }
    hint:
      en: A held key that loses contact for a moment is still one press. Compare with the last settled level.
      zh: 按住期间瞬间接触不良，仍然只算一次。要与上一次的稳定电平比较。
  - expect: { findings: none }
