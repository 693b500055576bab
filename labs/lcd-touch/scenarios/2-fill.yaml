version: 1
title:
  en: fill is exact, and keeps to the screen
  zh: fill 位置准确且不越界
steps:
  - until: { symbol: read_pen, within: 150ms }
    call: { function: fill, args: [101, 100, 1, 1, 0x84C642] }
    expect:
      picture: { pixels: [{ x: 101, y: 100, color: "#84C642" }, { x: 100, y: 100, color: "#FFFFFF" }] }
    hint:
      en: Keep the top 5, 6 and 5 bits of red, green and blue. Without HWSWP each pair of pixels changes places.
      zh: 红、绿、蓝分别取高 5、6、5 位。不置位 HWSWP，相邻的两个像素会互换位置。
  - call: { function: fill, args: [236, 200, 8, 2, 0] }
  - call: { function: fill, args: [-4, 210, 8, 2, 0] }
    expect:
      picture:
        pixels:
          - { x: 239, y: 201, color: "#000000" }
          - { x: 0, y: 201, color: "#FFFFFF" }
          - { x: 0, y: 210, color: "#000000" }
          - { x: 239, y: 210, color: "#FFFFFF" }
    hint:
      en: A pixel past one edge lands on the other, a row away. Cut the rectangle to the screen.
      zh: 越过一侧边界的像素会落到相邻一行的另一侧。要把矩形裁剪到屏幕之内。
  - expect: { findings: none }
