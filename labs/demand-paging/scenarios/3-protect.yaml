version: 1
title:
  en: A protected page keeps its contents
  zh: 受保护的页不会被改写
steps:
  - until: { symbol: done, within: 10ms }
    expect:
      mapping:
        - { virtual: 0x80005C00, user: true, physical: 0x31000C00 }
        - { virtual: 0x80005C00, user: true, access: write, fault: permission }
    hint:
      en: A page has four AP fields. 10 lets User mode read but not write.
      zh: 每页有四个 AP 字段，10 表示用户模式只读。
  - expect: { memory: { at: 0x80005000, word: 5 }, leds: { LED1: on, LED2: off, LED3: on, LED4: off } }
    hint:
      en: The table is right, but the TLB still holds the old descriptor. Invalidate it.
      zh: 页表已经改对了，但 TLB 里还是旧的描述符，要使其失效。
  - expect: { findings: none }
