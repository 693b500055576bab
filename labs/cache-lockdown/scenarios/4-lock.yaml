version: 1
title:
  en: The table survives thrashing
  zh: 锁定的表不会被替换
steps:
  - until: { symbol: round, within: 10ms }
    call: { function: sum_lookup, within: 1ms }
  - call: { function: sum_by_rows, within: 5ms }
  - call: { function: sum_lookup, returns: 32, within: 1ms }
    expect: { cycles: 380 }
    hint:
      en: Some of the table missed. Write c9 before each way, and once more after the last.
      zh: 表中仍有缺失。装入每一路之前都要写 c9，最后一路装完后还要再写一次。
  - expect: { findings: none }
