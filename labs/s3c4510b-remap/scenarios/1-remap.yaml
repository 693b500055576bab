version: 1
title:
  en: SDRAM is at address 0
  zh: SDRAM 位于地址 0
steps:
  - until: { symbol: idle, within: 20ms }
    expect:
      memory:
        - { at: irq_address, word: irq_handler }
        - { at: irq_address+0x01000000, word: 0 }
    hint:
      en: The vector's word must change in SDRAM at 0, and stay as it was in the flash, now at 0x01000000.
      zh: 位于地址 0 的 SDRAM 中的向量应被改写，而移到 0x01000000 的 Flash 中的内容保持不变。
  - expect: { findings: none }
