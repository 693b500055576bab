version: 1
title:
  en: mix saturates, and clipped tells
  zh: mix 饱和，clipped 报告
steps:
  - call: { function: mix, args: [5, -8], returns: -3, within: 1ms }
    expect: { flags: { Q: 0 } }
  - call: { function: mix, args: [0x70000000, 0x20000000], returns: 0x7FFFFFFF, within: 1ms }
    expect: { flags: { Q: 1 } }
    hint:
      en: add wraps round to a negative number. qadd stops at the limit and sets Q.
      zh: add 溢出后会变成负数；qadd 则停在极值，并置位 Q。
  - call: { function: mix, args: [0x90000000, 0x90000000], returns: 0x80000000, within: 1ms }
  - call: { function: clipped, args: [7], returns: 0, within: 1ms }
  - set: { registers: { cpsr: 0x880000D3 } }
    call: { function: clipped, returns: 1, within: 1ms }
    expect: { flags: { Q: 0 } }
    hint:
      en: Q is bit 27 of CPSR. Only msr clears it.
      zh: Q 是 CPSR 的第 27 位，只能用 msr 清除。
  - expect: { findings: none }
