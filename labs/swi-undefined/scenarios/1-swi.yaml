version: 1
title:
  en: System calls
  zh: 系统调用
steps:
  - until: { symbol: user, within: 1ms }
    call: { function: sum, args: [1000, 234, 22, 33], returns: 1234, within: 1ms }
    expect: { mode: usr, registers: { r1: 234, r2: 22, r3: 33 } }
    hint:
      en: Restore every register but r0, and return with ^ or movs to get back to User mode.
      zh: 除 r0 外的寄存器都要恢复；用 ^ 或 movs 返回，才能回到用户模式。
  - call: { function: unknown_call, args: [1, 2], returns: -1, within: 1ms }
    hint:
      en: The number has 24 bits. 0x102 is not 2.
      zh: 调用号有 24 位，0x102 不等于 2。
  - expect: { findings: none }
