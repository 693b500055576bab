version: 1
title:
  en: It greets with the chip's ID
  zh: 问候语中带有芯片 ID
steps:
  - expect: { serial: "Hello from C on chip 32440001!\n", within: 20ms }
    hint:
      en: GSTATUS1 holds the ID. %08X prints eight hexadecimal digits.
      zh: 芯片 ID 在 GSTATUS1 中，%08X 输出 8 位十六进制数。
  - expect: { findings: none }
