@ Lights LED1 to LED4 in turn, paced by a delay loop.
@ 用延时循环控制节奏，依次点亮 LED1 到 LED4。

        .equ    WTCON,  0x53000000
        .equ    GPBCON, 0x56000010
        .equ    GPBDAT, 0x56000014
        .equ    LED1,   1 << 5          @ GPB5 to GPB8; low is lit. 低电平点亮。
        .equ    LEDS,   0xF << 5
        .equ    DELAY,  1000000

        .text
        .global _start
_start:
        ldr     r0, =WTCON              @ Stop the watchdog. 关闭看门狗。
        mov     r1, #0
        str     r1, [r0]

        @ TODO 1: Turn all four LEDs dark, then make GPB5 to GPB8 outputs.
        @ 先熄灭四个 LED，再把 GPB5～GPB8 设为输出。

first:
        @ TODO 2: Light one LED at a time, from LED1 to LED4, and call delay after each.
        @ 从 LED1 到 LED4 每次只点亮一个，每点亮一个就调用一次 delay。
        b       first

@ How long this takes depends on the clock, the memory and the caches.
@ 延时长短取决于时钟、存储器和缓存。
delay:
        @ TODO 3: Count down from DELAY to 0.
        @ 从 DELAY 倒数到 0。
        bx      lr
