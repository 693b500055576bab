version: 1
title:
  en: dot is right and quick
  zh: dot 又对又快
steps:
  - set:
      memory:
        - { at: 0x100000, halfwords: [1000, -2000, 3, -4, 5, 6, 7] }
        - { at: 0x101000, halfwords: [-7, -30, 100, 200, 1, 2, 9] }
    call: { function: dot, args: [0x100000, 0x101000, 6], returns: 52517, within: 1ms }
    hint:
      en: smlabb multiplies the two bottom halves, and smlatt the two top ones.
      zh: smlabb 把两个低半字相乘，smlatt 把两个高半字相乘。
  - call: { function: dot, args: [0x100000, 0x101000, 200], returns: 52580, within: 1ms }
    expect: { cycles: 2000 }
    hint:
      en: Take two samples in each turn of the loop.
      zh: 每轮循环要处理两个样本。
  - expect: { findings: none }
