version: 1
title:
  en: best calls C
  zh: best 调用 C 函数
steps:
  - until: main
    set: { memory: { at: 0x31000000, words: [0x00500041, 0, 10, 0x000A0042, 0, 200, 0x003C0041, 0, 60] } }
    call: { function: best, args: [0x31000000, 3], returns: 0x3100000C, within: 1ms }
    expect: { memory: { at: marks_given, word: 3 } }
    hint:
      en: Keep the loop's state in r4 to r11, and save those and lr first. labs is an unsigned byte.
      zh: 循环要用的值放在 r4～r11 中，并事先把它们和 lr 压栈。labs 是无符号字节。
  - expect: { findings: none }
