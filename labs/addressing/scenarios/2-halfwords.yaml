version: 1
title:
  en: sum_samples
  zh: 半字求和 sum_samples
steps:
  - set: { memory: { at: 0x100000, halfwords: [30000, 30000, -5, -32768, 99] } }
    call: { function: sum_samples, args: [0x100000, 4], returns: 27227, within: 1ms }
    hint:
      en: ldrh fills the top with zeros, and ldrsh with the sign. Each step is 2 bytes.
      zh: ldrh 高位补 0，ldrsh 才做符号扩展。每次前进 2 字节。
  - call: { function: sum_samples, args: [0x100000, 0], returns: 0, within: 1ms }
    hint:
      en: A loop that tests at its end always runs once.
      zh: 在末尾判断的循环至少会执行一次。
  - expect: { findings: none }
