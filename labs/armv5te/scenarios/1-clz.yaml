version: 1
title:
  en: top_bit needs no loop
  zh: top_bit 不用循环
steps:
  - call: { function: top_bit, args: [0x12345], returns: 16, within: 1ms }
    expect: { cycles: 20 }
    hint:
      en: clz counts the zeros above the highest 1.
      zh: clz 给出最高的 1 前面有几个 0。
  - call: { function: top_bit, args: [0x80000000], returns: 31, within: 1ms }
  - call: { function: top_bit, args: [0], returns: -1, within: 1ms }
  - expect: { findings: none }
