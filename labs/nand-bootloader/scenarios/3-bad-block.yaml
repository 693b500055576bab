version: 1
title:
  en: A bad block is skipped
  zh: 跳过坏块
steps:
  - until: { symbol: copied, within: 12ms }
  # Marks block 0 as bad, by programming a 0 into its first spare byte.
  - set:
      memory:
        - { at: NFCONT, word: 1 }
        - { at: NFCMMD, bytes: [0x80] }
        - { at: NFADDR, bytes: [0] }
        - { at: NFADDR, bytes: [8] }
        - { at: NFADDR, bytes: [0] }
        - { at: NFADDR, bytes: [0] }
        - { at: NFADDR, bytes: [0] }
        - { at: NFDATA, bytes: [0] }
        - { at: NFCMMD, bytes: [0x10] }
    wait: 1ms
  - call: { function: nand_read, args: [0x32000000, 0, 2048] }
    expect: { memory: { at: 0x32000004, word: 0xFFFFFFFF } }
    hint:
      en: Block 0 has just been marked bad, so the erased block 1 should be read instead. The mark is byte 2048 of its first page.
      zh: 第 0 块刚被标记为坏块，应改读空白的第 1 块。标记在每块第一页的第 2048 字节。
  - expect: { findings: none }
