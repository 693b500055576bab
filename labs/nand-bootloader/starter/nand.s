@ Reads the K9F2G08: 2048 bytes in a page, 64 pages in a block.
@ 读取 K9F2G08：每页 2048 字节，每块 64 页。

        .equ    NAND,   0x4E000000
        .equ    NFCONF, 0x00
        .equ    NFCONT, 0x04
        .equ    NFCMMD, 0x08
        .equ    NFADDR, 0x0C
        .equ    NFDATA, 0x10
        .equ    NFSTAT, 0x20

        .equ    PAGE_SIZE,   2048
        .equ    BLOCK_PAGES, 64
        .equ    READY_EDGE,  1 << 2     @ In NFSTAT

        .section .boot, "ax"
        .global nand_read
@ r0 = where to, r1 = where from (the start of a page), r2 = how many bytes.
@ r0 = 目的地址，r1 = 源地址（页的起点），r2 = 字节数。
nand_read:
        stmfd   sp!, {r4-r7, lr}
        mov     r4, r0
        mov     r5, r1, lsr #11         @ The page 页号
        add     r6, r0, r2              @ The end 结束地址
        ldr     r7, =NAND
        ldr     r0, =0x310              @ A 40 ns strobe 读写脉冲宽 40 ns
        str     r0, [r7, #NFCONF]
        mov     r0, #0b01               @ On, and the chip selected 使能控制器并选中芯片
        str     r0, [r7, #NFCONT]

next_page:
        tst     r5, #BLOCK_PAGES - 1
        bne     copy_page
        @ TODO 3: This page starts a block. If the block is bad, go on with the next one.
        @ 当前页是一块的第一页。如果这是坏块，就跳到下一块。

copy_page:
        @ TODO 2: Copy page r5 to r4, and go on at next_page until r4 reaches r6.
        @ 把第 r5 页复制到 r4 处；r4 未到 r6 就回到 next_page 继续。

        mov     r0, #0b11               @ Let the chip go. 取消片选。
        str     r0, [r7, #NFCONT]
        ldmfd   sp!, {r4-r7, pc}

@ Makes NFDATA give page r0 from byte r1 on. r7 = NAND.
@ 让 NFDATA 从第 r0 页的第 r1 字节开始输出。r7 = NAND。
open_page:
        @ TODO 1: Send the read command with its five address bytes, and wait for the chip.
        @ 发出读命令和 5 个地址字节，然后等待芯片就绪。
        mov     pc, lr
