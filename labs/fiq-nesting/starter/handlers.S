@ Three levels: timer 0 as FIQ, then K1, then K2.
@ 三个级别，从高到低依次是：定时器 0（FIQ）、K1、K2。
#include "s3c2440.h"

        .equ    KEYS,   1 << 0 | 1 << 2 @ EINT0 and EINT2
        .equ    TIMER0, 1 << 10

        .text
        .global interrupts_init, fiq_entry, irq_entry
interrupts_init:
        @ TODO 1: Fix the priorities, make timer 0 the FIQ, unmask all three sources, and clear I and F.
        @ 固定优先级，把定时器 0 设为 FIQ，解除三个中断源的屏蔽，再清除 I 位和 F 位。
        bx      lr

fiq_entry:
        @ TODO 2: Add 1 to milliseconds, clear the request and return. FIQ mode has no stack here.
        @ 把 milliseconds 加 1，清除请求并返回。这里没有为 FIQ 模式设置栈。
        b       .

irq_entry:
        @ TODO 3: Call jobs[INTOFFSET], so that only a more urgent source can interrupt it.
        @ 调用 jobs[INTOFFSET]，并且只允许更紧急的中断源打断它。
        b       .
