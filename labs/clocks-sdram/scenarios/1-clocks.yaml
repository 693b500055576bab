version: 1
title:
  en: The clocks are set
  zh: 时钟设置正确
steps:
  - expect: { memory: [{ at: CLKDIVN, word: 5, mask: 7 }, { at: MPLLCON, word: 0x5C011 }], within: 10ms }
    hint:
      en: With PDIV = 1 and SDIV = 1, FCLK is 4 MHz × (MDIV + 8). HDIVN 10 divides by 4.
      zh: PDIV = 1、SDIV = 1 时，FCLK = 4 MHz ×（MDIV + 8）。HDIVN 为 10 表示 4 分频。
  - expect: { findings: { absent: [clock-out-of-range] } }
    hint:
      en: Write CLKDIVN first, or HCLK and PCLK run at 400 MHz for a while.
      zh: 要先写 CLKDIVN，否则 HCLK、PCLK 会有一段时间高达 400 MHz。
