version: 1
title:
  en: It greets
  zh: 输出问候语
steps:
  - expect: { serial: "Hello, world!\n", within: 10ms }
    hint:
      en: Missing letters mean that putc did not wait for bit 1 of UTRSTAT. Garbage means a wrong UBRDIV.
      zh: 丢字是因为 putc 没有等待 UTRSTAT 第 1 位；乱码则是 UBRDIV 算错了。
  - expect: { findings: none }
