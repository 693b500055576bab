version: 1
title:
  en: Pages appear when they are touched
  zh: 页面在被访问时才出现
steps:
  - until: { symbol: ready, within: 10ms }
    set: { memory: [{ at: 0x31001000, word: 0xBAD }, { at: 0x31001FFC, word: 0xBAD }] }
    call: { function: user_write, args: [0x800AB124, 2440], within: 5ms }
    expect:
      mapping: { virtual: 0x800ABC00, physical: 0x31000C00, access: write, user: true }
      memory: { at: 0x800AB124, word: 2440 }
    hint:
      en: Bits 19:12 of the address choose the descriptor. Return to lr - 8, so that the store runs again.
      zh: 用地址的 [19:12] 选择描述符。要返回到 lr - 8，让存储指令重新执行。
  - call: { function: user_read, args: [0x80003FFC], returns: 0, within: 5ms }
    expect:
      memory: { at: 0x80003000, word: 0 }
      mapping: [{ virtual: 0x80003000, physical: 0x31001000 }, { virtual: 0x80004000, fault: translation }]
    hint:
      en: Each page gets the next frame. Clear all of it, or one program reads what another left.
      zh: 每个页各用一个新的页框。整个页框都要清零，否则会读到别的程序留下的数据。
  - call: { function: user_read, args: [0x800AB124], returns: 2440, within: 5ms }
    expect: { exceptions: { source: data-abort, count: 2 } }
  - expect: { findings: none }
