version: 1
title:
  en: The bar and the paper show
  zh: 显示色条和画纸
steps:
  - expect:
      picture:
        pixels:
          - { x: 0, y: 0, color: "#FF0000" }
          - { x: 60, y: 39, color: "#00FF00" }
          - { x: 179, y: 20, color: "#0000FF" }
          - { x: 239, y: 39, color: "#000000" }
          - { x: 239, y: 319, color: "#FFFFFF" }
      within: 150ms
    hint:
      en: The LCD panel says why it is dark. Sizes are written less 1, and the frame's address shifted right by 1.
      zh: "“液晶屏”面板会说明不显示的原因。分辨率要减 1，帧缓冲区地址要右移 1 位。"
  - expect: { findings: none }
