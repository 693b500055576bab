version: 1
title:
  en: times45 and swap_bytes
  zh: times45 与 swap_bytes
steps:
  - call: { function: times45, args: [7], returns: 315, within: 1ms }
    hint:
      en: 45 is 5 × 9, and r0 + (r0 << 2) is 5 × r0.
      zh: 45 = 5 × 9，而 r0 + (r0 << 2) 就是 5 × r0。
  - call: { function: times45, args: [-1000], returns: -45000, within: 1ms }
  - call: { function: swap_bytes, args: [0x12345678], returns: 0x78563412, within: 1ms }
    hint:
      en: Mask a middle byte before you shift it, or its neighbours come along.
      zh: 中间的字节要先屏蔽再移位，否则会带上相邻的字节。
  - call: { function: swap_bytes, args: [0xF00D00A5], returns: 0xA5000DF0, within: 1ms }
    hint:
      en: asr copies the sign bit in. lsr brings in zeros.
      zh: asr 移入的是符号位，lsr 移入的才是 0。
  - expect: { findings: none }
