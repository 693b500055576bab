version: 1
title:
  en: The clock runs, and the alarm rings
  zh: 时钟走时，闹钟准时
steps:
  - expect: { serial: "23:59:58\n", within: 10ms }
    hint:
      en: The time can be written only while bit 0 of RTCCON is set.
      zh: 只有 RTCCON 第 0 位为 1 时才能写入时间。
  - at: 700ms
    expect: { exceptions: { source: TICK, count: 5 }, leds: { LED1: off }, memory: { at: RTCCON, bytes: [0] } }
    hint:
      en: A tick comes every (n + 1) / 128 s while bit 7 of TICNT is set. Lock the clock after setting it.
      zh: TICNT 第 7 位为 1 时，每 (n + 1) / 128 s 产生一次节拍。设置完时间要禁止写入。
  - expect: { serial: "23:59:59\n00:00:00\n", leds: { LED1: on }, within: 1500ms }
    hint:
      en: RTCALM needs its enable bit, 6, and a bit for each field to compare.
      zh: RTCALM 中要置位总使能（第 6 位），以及各比较字段的使能位。
  - expect: { findings: none }
