version: 1
title: { en: LED2 blinks once a second, zh: LED2 每秒闪烁一次 }
steps:
  - at: 3600ms
    expect:
      pin: { name: LED2, frequency: 1Hz, duty: 50% }
      exceptions: { source: TIMER0, count: 7 }
      findings: none
