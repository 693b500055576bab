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

        ldr     r4, =GPBDAT
        mov     r1, #LEDS               @ All dark to begin with. 先全部熄灭。
        str     r1, [r4]
        ldr     r0, =GPBCON
        ldr     r1, =0x55 << 10         @ 01 = output, for each pin. 每个引脚 01 为输出。
        str     r1, [r0]

first:
        mov     r5, #LED1
next:
        eor     r1, r5, #LEDS
        str     r1, [r4]
        bl      delay
        mov     r5, r5, lsl #1
        tst     r5, #LEDS
        bne     next
        b       first

@ How long this takes depends on the clock, the memory and the caches.
@ 延时长短取决于时钟、存储器和缓存。
delay:
        ldr     r0, =DELAY
1:      subs    r0, r0, #1
        bne     1b
        bx      lr
