@ After reset the flash is at address 0, so the vectors cannot be changed. This program copies itself to SDRAM,
@ swaps the two, and installs its IRQ vector. Then K1 toggles LED1, and timer 0 toggles LED2 twice a second.
@ 复位后 Flash 位于地址 0，异常向量无法修改。本程序把自己复制到 SDRAM，交换两者的位置，再安装 IRQ 向量。
@ 此后 K1 翻转 LED1，定时器 0 每秒翻转两次 LED2。

        .equ    SYSCFG,   0x03FF0000
        .equ    EXTDBWTH, 0x03FF3010
        .equ    INTPND,   0x03FF4004
        .equ    INTMSK,   0x03FF4008
        .equ    INTOFFSET, 0x03FF4024
        .equ    IOPMOD,   0x03FF5000
        .equ    IOPCON,   0x03FF5004
        .equ    IOPDATA,  0x03FF5008
        .equ    TMOD,     0x03FF6000
        .equ    TDATA0,   0x03FF6004

        .equ    SDRAM,    0x01000000    @ Where it is before the swap. 交换之前的位置。
        .equ    LED1,     1 << 0        @ P0 to P3; high is lit. 高电平点亮。
        .equ    LED2,     1 << 1
        .equ    EINT0,    0             @ Source numbers. 中断源编号。
        .equ    TIMER0,   10
        .equ    GLOBAL,   21

        .macro  set register, value
        ldr     r0, =\register
        ldr     r1, =\value
        str     r1, [r0]
        .endm

        @ All twelve bank registers in one instruction: memory is off from the first write until the last.
        @ 用一条指令写完 12 个 Bank 寄存器：从第一次写入到最后一次写入之间，外部存储器不可用。
        .macro  map table
        adr     r0, \table
        ldmia   r0, {r1-r12}
        ldr     r0, =EXTDBWTH
        stmia   r0, {r1-r12}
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
        ldr     pc, irq_address
        b       .                       @ FIQ 快速中断
irq_address:
        .word   0                       @ Filled in once it lies in SDRAM. 重映射之后才能写入。

reset:
        set     SYSCFG, 0xE7FFFFA0      @ SDRAM, and 8 KB of SRAM. 使用 SDRAM 和 8 KB 片内 SRAM。
        @ TODO 1: Map flash_first, copy the program (0 to end) to SDRAM, and map sdram_first.
        @ 先按 flash_first 映射，把程序（0 到 end）复制到 SDRAM，再按 sdram_first 映射。

        @ TODO 2: Install irq_handler in irq_address.
        @ 把 irq_handler 的地址填入 irq_address。
        msr     cpsr_c, #0xD2           @ IRQ mode has its own sp. IRQ 模式有自己的 sp。
        ldr     sp, =0x00F00000
        msr     cpsr_c, #0xD3
        ldr     sp, =0x01000000

        set     IOPDATA, 0
        set     IOPMOD, 0xF
        set     IOPCON, 0b10010         @ P8 = EINT0, on the falling edge. P8 用作 EINT0，下降沿触发。
        set     TDATA0, 25000000 - 1    @ 0.5 s at 50 MHz
        set     TMOD, 1
        set     INTMSK, ~(1 << GLOBAL | 1 << TIMER0 | 1 << EINT0)
        msr     cpsr_c, #0x53           @ Clear the I bit. 清除 I 位，允许 IRQ。
idle:
        b       idle

irq_handler:
        sub     lr, lr, #4
        stmfd   sp!, {r0-r2, lr}
        @ TODO 3: Find the source. Toggle LED1 for the key or LED2 for the timer, and clear the request.
        @ 判断中断源：按键翻转 LED1，定时器翻转 LED2；然后清除中断请求。
        ldmfd   sp!, {r0-r2, pc}^

        @ EXTDBWTH, ROMCON0 to 5, DRAMCON0 to 3, REFEXTCON. Addresses are in units of 64 KB. 地址以 64 KB 为单位。
        .macro  banks flash, sdram
        .word   0x3002
        .word   (\flash + 0x20) << 20 | \flash << 10 | 0x60, 0x60, 0x60, 0x60, 0x60, 0x60
        .word   (\sdram + 0x100) << 20 | \sdram << 10 | 0x380, 0, 0, 0
        .word   0x9C218360
        .endm
flash_first:
        banks   0x000, 0x100
sdram_first:
        banks   0x100, 0x000

        .ltorg
end:
