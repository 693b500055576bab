version: 1
title:
  en: LED1 blinks once a second
  zh: LED1 每秒闪烁一次
steps:
  - at: 520ms
    expect: { exceptions: { source: TIMER0, count: 1 } }
    hint:
      en: The first interrupt is due at 0.5 s. Load the count by manual update, and clear that bit as you start.
      zh: 第一次中断应在 0.5 s 时到来。先用手动更新装入初值，启动的同时清除该位。
  - at: 1600ms
    expect: { pin: { name: LED1, frequency: 1Hz, duty: 50%, tolerance: 0.5% } }
    hint:
      en: The period is (prescaler + 1) × divider × (TCNTB0 + 1) / 50 MHz.
      zh: 周期 =（预分频值 + 1）× 分频比 ×（TCNTB0 + 1）/ 50 MHz。
  - expect: { findings: none }
