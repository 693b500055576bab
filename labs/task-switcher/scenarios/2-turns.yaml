version: 1
title:
  en: The tasks take turns
  zh: 任务轮流运行
steps:
  - until: { symbol: task2, within: 1500us }
    expect: { registers: { r0: 2, sp: 0x33002000 } }
    hint:
      en: Each interrupt must move current on to the next context.
      zh: 每次中断都要让 current 指向下一个上下文。
  - until: { symbol: task3, within: 1500us }
    expect: { exceptions: { source: TIMER4, count: 2 } }
    hint:
      en: Clear SRCPND and INTPND, or the next task is interrupted before its first instruction.
      zh: 要清除 SRCPND 和 INTPND，否则下一个任务还没执行就又被中断。
  - until: { symbol: loop1, within: 1500us }
    expect: { leds: { LED1: on, LED2: on, LED3: on } }
    hint:
      en: After the last task comes the first. It goes on where it was, and does not start again.
      zh: 最后一个任务之后回到第一个，而且是从断点继续，不是从头开始。
  - expect: { findings: none }
