version: 1
title:
  en: Thumb calls ARM
  zh: Thumb 调用 ARM
steps:
  - call: { function: divide10, args: [0xFFFFFFFF], returns: 429496729, within: 1ms }
    expect: { flags: { T: 0 } }
    hint:
      en: On ARMv4T, pop {pc} cannot return to ARM state. Pop into a low register and bx to it.
      zh: 在 ARMv4T 上，pop {pc} 回不到 ARM 状态。应先弹入一个低寄存器，再 bx。
  - call: { function: divide10, args: [99], returns: 9, within: 1ms }
  - expect: { exit: 0, registers: { r4: 4, r5: 244 }, within: 1ms }
  - expect: { findings: none }
