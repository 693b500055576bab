version: 1
title:
  en: It echoes each byte once
  zh: 每个字节回显一次
steps:
  - at: 5ms
    expect: { serial: "\n" }
    hint:
      en: The greeting comes first, and ends its line.
      zh: 应先输出问候语并换行。
  - send: ARM 920T
    wait: 3ms
    expect: { serial: { matches: "^ARM 920T$" } }
    hint:
      en: getc must wait for bit 0 of UTRSTAT, or it reads the same byte again and again.
      zh: getc 必须等待 UTRSTAT 第 0 位，否则会反复读到同一个字节。
  - expect: { findings: none }
