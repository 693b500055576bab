version: 1
title:
  en: No task notices a switch
  zh: 任务察觉不到切换
steps:
  - at: 5ms
    expect: { leds: { LED4: off, LED2: on, LED3: on } }
    hint:
      en: A task that finds a register changed lights LED4. Save r0 to r14, pc and the flags in SPSR.
      zh: 任务发现寄存器被改动就会点亮 LED4。r0～r14、pc 以及 SPSR 中的标志位都要保存。
  - at: 100ms
    expect: { leds: { LED4: off } }
    hint:
      en: A switch may come between a cmp and its branch, so each task needs its own flags, from SPSR. Resume at lr - 4.
      zh: 切换可能发生在 cmp 与跳转之间，所以每个任务的标志位（在 SPSR 中）也要保存。返回地址是 lr - 4。
  - expect: { exceptions: { source: TIMER4, atLeast: 99 } }
    hint:
      en: The switches have stopped. Each task must run with IRQ on.
      zh: 切换停止了。每个任务运行时都必须允许 IRQ。
  - expect: { findings: none }
