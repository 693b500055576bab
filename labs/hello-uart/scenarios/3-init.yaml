version: 1
title:
  en: uart_init needs no loader
  zh: uart_init 不依赖加载程序
steps:
  - at: 5ms
    set:
      memory: [{ at: GPHCON, word: 0x05 }, { at: ULCON0, word: 0 }, { at: UCON0, word: 0 }, { at: UBRDIV0, word: 1 }]
    call: uart_init
    expect:
      memory:
        - { at: GPHCON, word: 0xA5, mask: 0xFF }
        - { at: ULCON0, word: 3 }
        - { at: UCON0, word: 5, mask: 0xF }
        - { at: UBRDIV0, word: 26 }
    hint:
      en: Set all four registers, though the loader already has. In GPHCON change bits 7:4 alone.
      zh: 虽然加载程序设置过，这四个寄存器仍要自己设置。GPHCON 只能改动 [7:4]。
  - expect: { findings: none }
