version: 1
title:
  en: exam_total knows the structure
  zh: exam_total 正确访问结构体
steps:
  - until: main
    set: { memory: { at: 0x31000000, words: [0x00320041, 0, 7, 0xFFF60042, 0, 9, 0x012C0041, 0, 1] } }
    call: { function: exam_total, args: [0x31000000, 3], returns: 340, within: 1ms }
    hint:
      en: A short lies at an even offset and is signed. The size is rounded up, so that name is aligned in every element.
      zh: short 位于偶数偏移处，而且有符号。结构体大小要向上取整，使每个元素的 name 都对齐。
  - expect: { findings: none }
