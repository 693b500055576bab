version: 1
title:
  en: K1 interrupts the job of K2
  zh: K1 打断 K2 的任务
steps:
  - at: 1ms
    press: { key: K2, for: 1ms }
  - at: 5ms
    press: { key: K1, for: 1ms }
    expect: { leds: { LED1: on, LED2: on }, within: 1ms }
    hint:
      en: Clear INTPND and the I bit before you call the job.
      zh: 调用任务之前，要先清除 INTPND 和 I 位。
  - at: 110ms
    expect: { leds: { LED1: off, LED2: on } }
  - at: 305ms
    expect: { leds: { LED2: off } }
    hint:
      en: The slow job must go on where it was. Save its r0 to r3, r12 and the lr of System mode.
      zh: 慢任务必须能从断点继续。要保存它的 r0～r3、r12 以及系统模式的 lr。
  - until: { symbol: idle, within: 1ms }
    expect: { mode: svc, flags: { I: 0 } }
    hint:
      en: A nested IRQ overwrites SPSR and lr of IRQ mode. Save both, and run the job in System mode.
      zh: 嵌套的 IRQ 会覆盖 IRQ 模式的 SPSR 和 lr。两者都要保存，任务要在系统模式下运行。
  - expect: { findings: none }
