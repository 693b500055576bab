version: 1
title:
  en: Only the keys' pins are changed
  zh: 只改动按键的引脚
steps:
  - set: { memory: { at: GPGCON, word: 0x802982 } }
    wait: 1ms
    expect: { memory: { at: GPGCON, word: 0x800100 } }
    hint:
      en: A loader may have set these pins for other uses. Clear two bits for each key, and keep the rest.
      zh: 加载程序可能已把这些引脚另作他用。每个按键清除两位，其余位保持不变。
  - expect: { findings: none }
