@ What ARMv5TE adds for sound and other signals.
@ ARMv5TE 为音频等信号处理新增的指令。

        .arch   armv5te
        .text
        .global _start
_start:
        mov     r0, #1000
        bl      top_bit
        mov     r4, r0                  @ 9
        mov     r0, #0x60000000
        mov     r1, #0x60000000
        bl      mix
        mov     r5, r0                  @ 0x7FFFFFFF
        bl      clipped
        mov     r6, r0                  @ 1
        ldr     r0, =samples
        ldr     r1, =weights
        mov     r2, #4
        bl      dot
        mov     r7, r0                  @ 1800

        mov     r0, #0x18               @ Ask the debugger to end the run. 请调试器结束运行。
        ldr     r1, =0x20026
        swi     0x123456

@ The number of the highest 1 in r0, or -1 if there is none.
@ r0 中最高的 1 在第几位；没有则为 -1。
top_bit:
        @ TODO 1: Two instructions, and no loop.
        @ 两条指令，不用循环。
        bx      lr

@ r0 + r1, signed, stopping at the largest or smallest number.
@ 有符号加法，溢出时取最大值或最小值。
mix:
        @ TODO 2: One instruction.
        @ 一条指令。
        bx      lr

@ 1 if anything has saturated since the last call, or else 0.
@ 上次调用以来发生过饱和则返回 1，否则返回 0。
clipped:
        @ TODO 3: Read Q, and clear it.
        @ 读出 Q 标志，并把它清零。
        bx      lr

@ The sum of the products of r2 signed halfwords at r0 and at r1. Both are word-aligned; r2 is 2, 4, 6 or more.
@ r0、r1 处各有 r2 个有符号半字，求对应项的乘积之和。两个地址都按字对齐，r2 是正偶数。
dot:
        @ TODO 4: Each ldr brings two samples.
        @ 每条 ldr 能读入两个样本。
        bx      lr

        .data
        .align  2
samples:
        .hword  100, -200, 300, 400
weights:
        .hword  1, 4, 3, 4
