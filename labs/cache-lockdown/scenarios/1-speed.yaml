version: 1
title:
  en: Both caches are on
  zh: 两个 Cache 都已打开
steps:
  - until: { symbol: round, within: 10ms }
    call: { function: sum_by_rows, within: 5ms }
    expect: { cycles: 200000 }
    hint:
      en: Set bits 12 (I-cache) and 2 (D-cache) of CP15 c1.
      zh: 置位 CP15 c1 的第 12 位（I-cache）和第 2 位（D-cache）。
  - expect: { findings: none }
