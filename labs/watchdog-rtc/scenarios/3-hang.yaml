version: 1
title:
  en: The watchdog ends a hang
  zh: 看门狗解除死机
steps:
  - at: 1100ms
    hold: K1
  - until: { symbol: hang, within: 200ms }
    release: K1
    wait: 300ms
    expect: { leds: { LED4: off }, findings: none }
    hint:
      en: The watchdog bit too soon. It should wait 0.5 s.
      zh: 看门狗复位得太早了，应当等待 0.5 s。
  # The finding watchdog-reset that follows is true: the program hung.
  - expect: { leds: { LED4: on }, within: 250ms }
    hint:
      en: The reset is due 0.5 s after the last feed. Bit 2 of GSTATUS2 then tells main why it started.
      zh: 最后一次喂狗之后 0.5 s 应当复位，GSTATUS2 第 2 位会告诉 main 复位的原因。
  - wait: 10ms
    expect: { serial: { matches: "23:59:59\n23:59:59\n$" }, memory: { at: GSTATUS2, word: 0, mask: 4 } }
    hint:
      en: The clock runs through a reset. Clear the cause in GSTATUS2 by writing 1 to it.
      zh: 复位不影响实时时钟。GSTATUS2 中的复位原因要写 1 清除。
