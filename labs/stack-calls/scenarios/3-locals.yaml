version: 1
title:
  en: A local buffer
  zh: 局部缓冲区
steps:
  - set: { memory: { at: 0x3FFFFE0, words: [-1, -1, -1, -1, -1, -1, -1, -1] } }
    call: { function: print_hex, args: [0x09AF00C3], within: 1ms }
    expect: { console: { matches: "^09AF00C3\n$" } }
    hint:
      en: The stack holds old rubbish, so write the closing 0 yourself. Give the 12 bytes back before you pop.
      zh: 栈上留有旧数据，结尾的 0 要自己写。出栈之前先释放那 12 字节。
  - expect: { findings: none }
