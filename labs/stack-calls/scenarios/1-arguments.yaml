version: 1
title:
  en: Six arguments
  zh: 六个参数
steps:
  - call: { function: from_digits, args: [12, 0, 15, 1, 14, 7], returns: 0xC0F1E7, within: 1ms }
    hint:
      en: "The fifth argument is at [sp] and the sixth at [sp, #4]. Read them, but leave them there."
      zh: "第五个参数在 [sp]，第六个在 [sp, #4]。只读取，不要弹出。"
  - expect: { findings: none }
