version: 1
title:
  en: copy_blocks is right and quick
  zh: copy_blocks 又对又快
steps:
  - set: { memory: [{ at: 0x100000, words: [1, 2, 3, 4, 5, 6, 7, 8, 9] }, { at: 0x1003FC, words: [10, 11] }] }
    call: { function: copy_blocks, args: [0x200000, 0x100000, 32], within: 1ms }
    expect:
      memory: [{ at: 0x200000, words: [1, 2, 3, 4, 5, 6, 7, 8, 9] }, { at: 0x2003FC, words: [10, 0] }]
      cycles: 1500
    hint:
      en: Use ldmia and stmia with !, so that the pointers move on. A loop of single words is too slow.
      zh: 用带 ! 的 ldmia、stmia，让指针自动前进。逐字复制的循环太慢。
  - expect: { findings: none }
