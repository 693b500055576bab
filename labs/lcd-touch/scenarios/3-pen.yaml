version: 1
title:
  en: The pen chooses a colour and draws
  zh: 用触笔选色、作画
steps:
  - until: { symbol: read_pen, within: 150ms }
    touch: { x: 150, y: 20, for: 10ms }
    wait: 20ms
  - touch: { x: 30, y: 290, for: 10ms }
    wait: 20ms
    expect:
      picture: { pixels: [{ x: 30, y: 290, color: "#0000FF" }, { x: 38, y: 290, color: "#FFFFFF" }] }
    hint:
      en: A reading is bits 9:0. Subtract FIRST_READING, and multiply before you divide.
      zh: 读数在 [9:0]。先减去 FIRST_READING，换算时先乘后除。
  - expect: { findings: none }
