version: 1
title:
  en: count_bits, in Thumb
  zh: 用 Thumb 实现 count_bits
steps:
  - call: { function: count_bits, args: [0x80F00001], returns: 6, within: 1ms }
    expect: { flags: { T: 0 } }
    hint:
      en: Nearly every Thumb instruction sets the flags, so use the carry at once. Return with bx.
      zh: 几乎每条 Thumb 指令都会改标志位，所以进位要马上用掉。返回用 bx。
  - call: { function: count_bits, args: [0], returns: 0, within: 1ms }
  - call: { function: count_bits, args: [0xFFFFFFFF], returns: 32, within: 1ms }
  - expect: { findings: none }
