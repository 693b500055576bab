version: 1
title:
  en: The LED pins are outputs
  zh: LED 引脚已设为输出
steps:
  - expect: { memory: { at: GPBCON, word: 0x15400, mask: 0x3FC00 }, within: 5ms }
    hint:
      en: Each pin has two bits in GPBCON, so GPB5 starts at bit 10. 01 is output.
      zh: 每个引脚在 GPBCON 中占两位，GPB5 从第 10 位开始，01 表示输出。
  - expect: { findings: none }
