version: 1
title:
  en: A system call from Thumb
  zh: 从 Thumb 发起系统调用
steps:
  - until: { symbol: user, within: 1ms }
    call: { function: thumb_sum, args: [5, 6], returns: 11, within: 1ms }
    hint:
      en: If T is set in SPSR, the instruction is the halfword at lr - 2, and its number has 8 bits.
      zh: SPSR 的 T 位为 1 时，指令是 lr - 2 处的半字，调用号只有 8 位。
  - expect: { findings: none }
