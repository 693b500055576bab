version: 1
title:
  en: New code runs
  zh: 执行的是新代码
steps:
  - until: { symbol: round, within: 10ms }
    call: { function: run_new_code, args: [7], returns: 7, within: 1ms }
    hint:
      en: Instructions are fetched from memory, so clean the line from the D-cache.
      zh: 取指来自内存，所以要先把这一行从 D-cache 清理出去。
  - call: { function: run_new_code, args: [9], returns: 9, within: 1ms }
    expect: { cycles: 600 }
    hint:
      en: The I-cache, which must be on, still has the old line. Invalidate it.
      zh: I-cache（必须打开）里还是旧的那一行，要使其失效。
  - expect: { leds: { LED1: on, LED2: on }, within: 10ms }
  - expect: { findings: none }
