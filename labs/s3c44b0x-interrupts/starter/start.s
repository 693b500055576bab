@ K1 toggles LED1, and timer 0 toggles LED2 twice a second.
@ K1 翻转 LED1，定时器 0 每秒翻转两次 LED2。
@
@ With VECTORED = 1 the interrupt controller sends each source to a vector of its own.
@ With 0 every IRQ comes to 0x18, and the handler reads I_ISPR.
@ VECTORED = 1 时，中断控制器把每个中断源送到各自的向量；为 0 时所有 IRQ 都进入 0x18，由程序查询 I_ISPR。

        .equ    VECTORED,  1

        .equ    PCONC,     0x01D20010
        .equ    PDATC,     0x01D20014
        .equ    PCONG,     0x01D20040
        .equ    EXTINT,    0x01D20050
        .equ    EXTINTPND, 0x01D20054
        .equ    WTCON,     0x01D30000
        .equ    TCFG0,     0x01D50000
        .equ    TCFG1,     0x01D50004
        .equ    TCON,      0x01D50008
        .equ    TCNTB0,    0x01D5000C
        .equ    INTCON,    0x01E00000
        .equ    INTMSK,    0x01E0000C
        .equ    I_ISPR,    0x01E00020
        .equ    I_ISPC,    0x01E00024

        .equ    LED1,      1 << 1       @ PC1 to PC3; low is lit. 低电平点亮。
        .equ    LED2,      1 << 2
        .equ    LEDS,      7 << 1
        .equ    TIMER0,    1 << 13      @ In INTMSK, I_ISPR and I_ISPC
        .equ    EINT4567,  1 << 21
        .equ    GLOBAL,    1 << 26

        .macro  set register, value
        ldr     r0, =\register
        ldr     r1, =\value
        str     r1, [r0]
        .endm

        .macro  toggle led
        ldr     r0, =PDATC
        ldr     r1, [r0]
        eor     r1, r1, #\led
        str     r1, [r0]
        .endm

        .text
        .global _start
_start:
        b       reset
        b       .                       @ Undefined instruction 未定义指令
        b       .                       @ SWI 软中断
        b       .                       @ Prefetch abort 预取中止
        b       .                       @ Data abort 数据中止
        b       .                       @ Reserved 保留
        b       irq_handler
        b       .                       @ FIQ 快速中断

        @ TODO 1: With .org, put branches to key_handler and timer_handler at their vectors.
        @ 用 .org 在各自的向量处放置跳转到 key_handler、timer_handler 的指令。

reset:
        set     WTCON, 0                @ Stop the watchdog. 关闭看门狗。
        msr     cpsr_c, #0xD2           @ IRQ mode has its own sp. IRQ 模式有自己的 sp。
        ldr     sp, =0x0C7F0000
        msr     cpsr_c, #0xD3
        ldr     sp, =0x0C7E0000

        set     PDATC, LEDS
        set     PCONC, 0x15 << 2        @ PC1 to PC3 are outputs. PC1 到 PC3 设为输出。
        @ TODO 2: Make PG4 interrupt on the falling edge, and timer 0 every 0.5 s. Set INTCON and INTMSK.
        @ 让 PG4 下降沿触发中断，定时器 0 每 0.5 s 中断一次；设置 INTCON 和 INTMSK。
        msr     cpsr_c, #0x53           @ Clear the I bit. 清除 I 位，允许 IRQ。
idle:
        b       idle

irq_handler:
        stmfd   sp!, {r0}
        ldr     r0, =I_ISPR
        ldr     r0, [r0]
        tst     r0, #TIMER0
        ldmfd   sp!, {r0}
        bne     timer_handler

key_handler:
        @ TODO 3: Toggle LED1, clear the request, and return.
        @ 翻转 LED1，清除中断请求，然后返回。
        b       .

timer_handler:
        @ TODO 4: The same for LED2 and timer 0.
        @ 对 LED2 和定时器 0 做同样的处理。
        b       .
