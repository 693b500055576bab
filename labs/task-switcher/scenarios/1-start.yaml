version: 1
title:
  en: The first task starts
  zh: 第一个任务启动
steps:
  - until: { symbol: task1, within: 1ms }
    expect: { mode: sys, flags: { I: 0 }, registers: { r0: 1, sp: 0x33001000 } }
    hint:
      en: A new context needs r0, sp, pc and CPSR. ldm with ^ and without pc loads the task's own sp.
      zh: 新的上下文需要 r0、sp、pc 和 CPSR。带 ^ 且不含 pc 的 ldm 才能装入任务自己的 sp。
  - expect: { findings: none }
