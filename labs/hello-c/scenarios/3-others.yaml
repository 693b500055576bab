version: 1
title:
  en: The other pins are left alone
  zh: 不影响其他引脚
steps:
  - set: { memory: [{ at: GPBCON, word: 0x140005 }, { at: GPBDAT, word: 0x602 }] }
  - at: 10ms
    send: "?"
    wait: 8ms
    expect:
      memory: [{ at: GPBCON, word: 0x155405 }, { at: GPBDAT, word: 0x602, mask: 0x7E3 }]
    hint:
      en: Read the register, change only your bits, and write it back. Mask the byte to four bits.
      zh: 要“读—改—写”，只改自己的位；字节也要先截取低 4 位。
  - expect: { findings: none }
