version: 1
title:
  en: The whole report
  zh: 完整的输出
steps:
  - expect: { serial: "Mode 13\n", within: 5ms }
    hint:
      en: The output operand "=r"(cpsr) lets GCC choose the register that %0 stands for.
      zh: 输出操作数 "=r"(cpsr) 让 GCC 为 %0 分配一个寄存器。
  - expect:
      serial: "2: total 170, best Fetch\n3: total 255, best Execute\n4: total 254, best Execute\n9 marks given\n"
      within: 15ms
  - expect: { findings: none }
