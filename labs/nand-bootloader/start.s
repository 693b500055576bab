@ The boot loader. From NAND, the hardware gives it only the first 4 KB, in the Steppingstone.
@ It sets up the clocks and SDRAM, and copies the program there. It starts from NOR too.
@ 引导程序。从 NAND 启动时，硬件只把最前面的 4 KB 复制到 Steppingstone。
@ 它负责设置时钟和 SDRAM，再把主程序复制过去。从 NOR 启动同样可行。

        .equ    WTCON,   0x53000000
        .equ    MPLLCON, 0x4C000004
        .equ    CLKDIVN, 0x4C000014
        .equ    BWSCON,  0x48000000

        .section .boot, "ax"
        .global _start
_start:
        b       reset
        b       .                       @ Undefined instruction 未定义指令
        b       .                       @ SWI 软中断
        b       .                       @ Prefetch abort 预取中止
        b       .                       @ Data abort 数据中止
        b       .                       @ Reserved 保留
        b       .                       @ IRQ 中断
        b       .                       @ FIQ 快速中断

reset:
        ldr     r0, =WTCON              @ Stop the watchdog. 关闭看门狗。
        mov     r1, #0
        str     r1, [r0]
        bl      clock_init
        bl      sdram_init
        ldr     sp, =0x34000000

        ldr     r0, =program_start      @ To here in SDRAM, 复制到 SDRAM 中的这里，
        ldr     r1, =program_in_flash   @ from here in flash. 来源是 Flash 中的这里。
        ldr     r2, =program_size
        adr     lr, copied
        ldr     r3, =BWSCON
        ldr     r3, [r3]
        tst     r3, #0b110              @ The OM pins: 0 is NAND. OM 引脚：0 表示 NAND 启动。
        beq     nand_read
        b       nor_read
copied:
        ldr     pc, =main               @ bl cannot reach that far. bl 跳不了那么远。

@ FCLK, HCLK and PCLK at 400, 100 and 50 MHz, and the I-cache on.
@ FCLK、HCLK、PCLK 分别为 400、100、50 MHz，并打开 I-cache。
clock_init:
        ldr     r0, =CLKDIVN
        mov     r1, #5
        str     r1, [r0]
        mrc     p15, 0, r1, c1, c0, 0
        orr     r1, r1, #0xC0000000     @ Asynchronous bus mode 异步总线模式
        orr     r1, r1, #1 << 12
        mcr     p15, 0, r1, c1, c0, 0
        ldr     r0, =MPLLCON
        ldr     r1, =0x5C011
        str     r1, [r0]
        mov     pc, lr

sdram_init:
        ldr     r0, =BWSCON
        adr     r1, memory_settings     @ adr works wherever the code is. adr 与代码所在位置无关。
        add     r2, r0, #13 * 4
1:      ldr     r3, [r1], #4
        str     r3, [r0], #4
        cmp     r0, r2
        bne     1b
        mov     pc, lr

memory_settings:
        .word   0x22000000              @ BWSCON: banks 6 and 7 are 32 bits wide. bank 6、7 为 32 位。
        .word   0x700, 0x700, 0x700, 0x700, 0x700, 0x700        @ BANKCON0 to 5
        .word   0x18001, 0x18001        @ BANKCON6, 7: SDRAM
        .word   0x8404F5                @ REFRESH
        .word   0xB1                    @ BANKSIZE: 64 MB
        .word   0x20, 0x20              @ MRSRB6, 7: CAS latency 2

@ NOR is read like memory. NOR 可以像内存一样直接读。
nor_read:
        ldr     r3, [r1], #4
        str     r3, [r0], #4
        subs    r2, r2, #4
        bgt     nor_read
        mov     pc, lr
