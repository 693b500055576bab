version: 1
title:
  en: ARM calls Thumb
  zh: ARM 调用 Thumb
steps:
  - call: { function: distance, args: [0xF0F0, 0x0FF1], returns: 9, within: 1ms }
    hint:
      en: Save lr, put the way back in it, and bx to an address with bit 0 set.
      zh: 先保存 lr，再把返回地址放入 lr，然后 bx 到第 0 位为 1 的地址。
  - until: { symbol: count_bits, within: 1ms }
    expect: { flags: { T: 1 }, registers: { r0: 0xF0 } }
    hint:
      en: distance must use count_bits, and enter it in Thumb state.
      zh: distance 必须调用 count_bits，而且要以 Thumb 状态进入。
  - expect: { findings: none }
