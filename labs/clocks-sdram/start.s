@ Linked for 0x30000000, but started at 0, in the 4 KB SRAM. It sets up the board and moves itself.
@ 链接地址是 0x30000000，却从地址 0 的 4 KB SRAM 开始运行。它要初始化开发板，再把自己搬过去。

        .equ    BWSCON,  0x48000000
        .equ    MPLLCON, 0x4C000004
        .equ    CLKDIVN, 0x4C000014
        .equ    WTCON,   0x53000000
        .equ    GPBCON,  0x56000010
        .equ    GPBDAT,  0x56000014

        .macro  put address, value
        ldr     r0, =\address
        ldr     r1, =\value
        str     r1, [r0]
        .endm

        .text
        .global _start
_start:
        put     WTCON, 0                @ Here the watchdog really is running. 这一次看门狗真的在运行。
        mov     sp, #4096
        bl      clock_init
        bl      sdram_init
        bl      relocate
        ldr     pc, =main               @ b would stay in the SRAM. 用 b 跳转仍会留在 SRAM 中。

clock_init:
        put     CLKDIVN, 0b101          @ HCLK = FCLK / 4, PCLK = HCLK / 2
        mrc     p15, 0, r0, c1, c0, 0
        orr     r0, r0, #0xC0000000     @ Asynchronous bus mode 异步总线模式
        mcr     p15, 0, r0, c1, c0, 0
        put     MPLLCON, 92 << 12 | 1 << 4 | 1
        bx      lr

sdram_init:
        adr     r0, bank_settings
        ldr     r1, =BWSCON
        mov     r2, #13
1:      ldr     r3, [r0], #4
        str     r3, [r1], #4
        subs    r2, r2, #1
        bne     1b
        bx      lr

bank_settings:
        .word   0x22000000              @ BWSCON: banks 6 and 7 have 32 bits. bank 6、7 为 32 位。
        .fill   6, 4, 0x700             @ BANKCON0 to 5, as after reset 保持复位值
        .fill   2, 4, 0x18001           @ BANKCON6, 7: SDRAM, 9 column bits 9 位列地址
        .word   0x840000 + 2049 - 780   @ REFRESH: every 7.8 µs 每 7.8 µs 刷新一行
        .word   0xB1                    @ BANKSIZE: 64 MB
        .fill   2, 4, 0x20              @ MRSRB6, 7: CAS latency 2

relocate:
        adr     r0, _start              @ Where it is: 0 当前位置
        ldr     r1, =_start             @ Where it belongs 链接地址
        ldr     r2, =image_end
1:      ldr     r3, [r0], #4
        str     r3, [r1], #4
        cmp     r1, r2
        blo     1b
        bx      lr

@ LED1 lights on arrival, and LED2 two million core cycles later: 5 ms at 400 MHz.
@ 到达后点亮 LED1，再过两百万个内核周期（400 MHz 下为 5 ms）点亮 LED2。
main:
        mrc     p15, 0, r0, c1, c0, 0
        orr     r0, r0, #1 << 12        @ I-cache on. 打开 I-cache。
        mcr     p15, 0, r0, c1, c0, 0
        put     GPBDAT, 0b1110 << 5
        put     GPBCON, 0x55 << 10
        ldr     r0, =500000
1:      subs    r0, r0, #1
        bne     1b
        put     GPBDAT, 0b1100 << 5
done:
        b       done

        .ltorg
image_end:
