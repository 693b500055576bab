version: 1
title:
  en: Forbidden accesses are refused
  zh: 拒绝非法访问
steps:
  - until: { symbol: ready, within: 10ms }
    call: { function: user_write, args: [next_frame, 1], within: 1ms }
    expect: { memory: [{ at: refused, word: 1 }, { at: next_frame, word: 0x31000000 }] }
    hint:
      en: Only status 0111 is an absent page. For the rest, return to lr - 4, past the instruction.
      zh: 只有状态 0111 才是缺页。其他情况要返回到 lr - 4，跳过该指令。
  - call: { function: user_write, args: [0x90000000, 1], within: 1ms }
    expect: { memory: [{ at: refused, word: 2 }, { at: next_frame, word: 0x31000000 }] }
    hint:
      en: An absent section, status 0101, is outside the heap and gets no page.
      zh: 状态 0101 表示整个段不存在，它不在堆内，不应分配页面。
  - expect: { findings: none }
