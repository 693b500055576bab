version: 1
title:
  en: Recursion
  zh: 递归
steps:
  - call: { function: fibonacci, args: [0], returns: 0, within: 1ms }
  - call: { function: fibonacci, args: [1], returns: 1, within: 1ms }
  - call: { function: fibonacci, args: [15], returns: 610, within: 10ms }
    hint:
      en: bl overwrites lr, and a call may change r0 to r3. Keep n and the first result in saved registers.
      zh: bl 会覆盖 lr，被调函数也可能改动 r0～r3。n 和第一次的结果要放在已保存的寄存器里。
  - expect: { findings: none }
