version: 1
title:
  en: nand_read reads several pages
  zh: nand_read 能连续读多页
steps:
  - until: { symbol: copied, within: 12ms }
  - set: { memory: { at: 0x32001800, word: 0x12345678 } }
    call: { function: nand_read, args: [0x32000000, 0, 6144] }
    expect:
      memory:
        - { at: 0x32000004, word: 0xEAFFFFFE }
        - { at: 0x320017FC, word: 0xFFFFFFFF }
        - { at: 0x32001800, word: 0x12345678 }
    hint:
      en: Three pages must arrive, and no more. The vectors come first, and erased flash (0xFF) last.
      zh: 应当不多不少读出三页：开头是异常向量，末尾是已擦除的内容（0xFF）。
  - call: { function: nand_read, args: [0x32000000, 0x80000, 2048] }
    expect: { memory: { at: 0x32000004, word: 0xFFFFFFFF } }
    hint:
      en: This is page 256, which is erased. Its number needs the second row byte.
      zh: 这次读的是空白的第 256 页，页号要用到第二个行地址字节。
  - expect: { findings: none }
