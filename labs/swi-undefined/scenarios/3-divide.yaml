version: 1
title:
  en: The new instruction
  zh: 新增的指令
steps:
  - until: { symbol: user, within: 1ms }
    call: { function: quotient, args: [1000000, 7], returns: 142857, within: 1ms }
    expect: { mode: usr, registers: { r1: 7 } }
    hint:
      en: Write the result into the saved copy of rd, so that the pop delivers it.
      zh: 把结果写到栈上 rd 的副本里，出栈时它就进了 rd。
  - call: { function: quotient_plus, args: [81, 9, 100], returns: 109, within: 1ms }
    hint:
      en: Take all three register numbers from the instruction. Register n is at sp + 4 × n.
      zh: 三个寄存器号都要从指令中取。第 n 号寄存器保存在 sp + 4 × n。
  - expect: { findings: none }
