version: 1
title:
  en: add64
  zh: 64 位加法 add64
steps:
  - call: { function: add64, args: [0xFFFFFFFF, 1, 2, 3], returns: 1, within: 1ms }
    expect: { registers: { r1: 5 } }
    hint:
      en: Only an instruction with s sets the carry, and only adc adds it.
      zh: 带 s 的指令才会更新进位标志，adc 才会把进位加上。
  - set: { registers: { cpsr: 0x200000D3 } }
    call: { function: add64, args: [1, 2, 3, 4], returns: 4, within: 1ms }
    expect: { registers: { r1: 6 } }
    hint:
      en: The carry was set before this call. It must not count.
      zh: 调用之前 C 标志就是 1，不能把它算进去。
  - expect: { findings: none }
