version: 1
title:
  en: DMA and the cache agree
  zh: DMA 与 Cache 保持一致
steps:
  - until: { symbol: round, within: 10ms }
    call: { function: send_by_dma, args: [0x1111], within: 1ms }
    expect: { memory: { at: destination+252, word: 0x1111, physical: true } }
    hint:
      en: DMA reads memory, not the cache. Clean every line of the source.
      zh: DMA 读的是内存而不是 Cache。源缓冲区的每一行都要清理。
  - call: { function: send_by_dma, args: [0x2222], returns: 0x2222, within: 1ms }
    expect: { cycles: 20000 }
    hint:
      en: The cache still has the destination from last time. Invalidate every line of it. The caches must be on.
      zh: Cache 里还留着上一次的目的缓冲区，每一行都要使其失效。Cache 必须是打开的。
  - expect: { findings: none }
