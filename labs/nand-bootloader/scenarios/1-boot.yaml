version: 1
title:
  en: The program is copied and runs
  zh: 主程序被搬运并运行
steps:
  - expect: { leds: { LED1: on }, within: 12ms }
    hint:
      en: The order is 0x00, two column bytes, three row bytes, 0x30. Then wait for the chip before you read NFDATA.
      zh: 顺序是 0x00、2 个列地址、3 个行地址、0x30；等芯片就绪后才能读 NFDATA。
  - expect:
      picture: { pixels: [{ x: 10, y: 10, color: "#FF0000" }, { x: 230, y: 10, color: "#FF00FF" }] }
      within: 60ms
    hint:
      en: The program started, but not all of it was copied.
      zh: 主程序已经启动，但没有复制完整。
  - expect: { findings: none }
