@ Timer 0 interrupts twice a second, and its handler toggles LED1.
@ 定时器 0 每秒中断两次，中断处理程序翻转 LED1。

        .equ    WTCON,  0x53000000
        .equ    GPBCON, 0x56000010
        .equ    GPBDAT, 0x56000014
        .equ    TCFG0,  0x51000000
        .equ    TCFG1,  0x51000004
        .equ    TCON,   0x51000008
        .equ    TCNTB0, 0x5100000C
        .equ    SRCPND, 0x4A000000
        .equ    INTMSK, 0x4A000008
        .equ    INTPND, 0x4A000010

        .equ    LED1,   1 << 5          @ GPB5 to GPB8; low is lit. 低电平点亮。
        .equ    LEDS,   0xF << 5
        .equ    TIMER0, 1 << 10         @ In SRCPND, INTMSK and INTPND

        .text
        .global _start
@ The exception vectors. The loader makes address 0 jump to them.
@ 异常向量表。加载程序让地址 0 跳转到这里。
_start:
        b       reset
        b       .                       @ Undefined instruction 未定义指令
        b       .                       @ SWI 软中断
        b       .                       @ Prefetch abort 预取中止
        b       .                       @ Data abort 数据中止
        b       .                       @ Reserved 保留
        b       irq_handler
        b       .                       @ FIQ 快速中断

reset:
        ldr     r0, =WTCON              @ Stop the watchdog. 关闭看门狗。
        mov     r1, #0
        str     r1, [r0]

        msr     cpsr_c, #0xD2           @ IRQ mode has its own sp. IRQ 模式有自己的 sp。
        ldr     sp, =0x33F00000
        msr     cpsr_c, #0xD3           @ Back to SVC mode. 回到 SVC 模式。
        ldr     sp, =0x34000000

        ldr     r0, =GPBDAT             @ LEDs dark, then outputs. 先熄灭 LED，再设为输出。
        mov     r1, #LEDS
        str     r1, [r0]
        ldr     r0, =GPBCON
        ldr     r1, =0x55 << 10
        str     r1, [r0]

        @ TODO 1: Make timer 0 expire every 0.5 s, start it, and unmask it.
        @ 让定时器 0 每 0.5 s 溢出一次，启动它，并解除屏蔽。

        msr     cpsr_c, #0x53           @ Clear the I bit. 清除 I 位，允许 IRQ。
idle:
        b       idle

irq_handler:
        @ TODO 2: Save registers, toggle LED1, clear the request, and return.
        @ 保护现场，翻转 LED1，清除中断请求，然后返回。
        b       .
