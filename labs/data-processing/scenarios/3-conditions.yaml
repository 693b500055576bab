version: 1
title:
  en: clamp and gcd
  zh: clamp 与 gcd
steps:
  - call: { function: clamp, args: [150, 0, 100], returns: 100, within: 1ms }
  - call: { function: clamp, args: [-5, 0, 100], returns: 0, within: 1ms }
    hint:
      en: Signed numbers need lt and gt. To lo and hi, -5 is very large.
      zh: 有符号数要用 lt、gt。在 lo、hi 看来，-5 是个很大的数。
  - call: { function: clamp, args: [-3, -10, 10], returns: -3, within: 1ms }
  - call: { function: gcd, args: [1071, 462], returns: 21, within: 1ms }
    hint:
      en: One cmp serves both subtractions and the branch, as long as they have no s.
      zh: 只要减法不带 s，一条 cmp 的结果就能供两条减法和跳转共用。
  - call: { function: gcd, args: [0x90000000, 0x60000000], returns: 0x30000000, within: 1ms }
    hint:
      en: Unsigned numbers need hi and lo.
      zh: 无符号数要用 hi、lo。
  - expect: { findings: none }
