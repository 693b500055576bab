version: 1
title:
  en: copy_string and read_word
  zh: copy_string 与 read_word
steps:
  - set: { memory: [{ at: 0x100000, text: ARM920T }, { at: 0x100100, text: "##########" }] }
    call: { function: copy_string, args: [0x100100, 0x100000], returns: 7, within: 1ms }
    expect: { memory: [{ at: 0x100100, text: ARM920T }, { at: 0x100108, text: "##" }] }
    hint:
      en: Copy the closing 0, but do not count it. Store bytes, not words.
      zh: 结尾的 0 要复制，但不计入长度。要按字节存储，不能按字。
  - call: { function: copy_string, args: [0x100100, 0x100007], returns: 0, within: 1ms }
  - set: { memory: { at: 0x100000, bytes: [0x11, 0x22, 0x33, 0x44, 0x55, 0xE6, 0x77, 0x88] } }
    call: { function: read_word, args: [0x100003], returns: 0x77E65544, within: 1ms }
    hint:
      en: The byte at the lowest address is the lowest of the word. ldr cannot cross a word's boundary.
      zh: 地址最低的字节是字的最低 8 位。ldr 不能跨越字边界。
  - call: { function: read_word, args: [0x100000], returns: 0x44332211, within: 1ms }
  - expect: { findings: none }
