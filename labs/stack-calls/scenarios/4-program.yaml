version: 1
title:
  en: The whole program
  zh: 完整运行
steps:
  - expect: { console: "00123456\n00000090\n", within: 2ms }
  - expect: { exit: 0, within: 1ms }
  - expect: { findings: none }
