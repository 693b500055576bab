@ Functions for main.c. Both take an array of struct student in r0, and its length, at least 1, in r1.
@ 供 main.c 调用的函数。r0 是 struct student 数组的地址，r1 是元素个数（至少为 1）。

        .equ    EXAM, 2                 @ After one byte of padding 前面有 1 字节填充
        .equ    LABS, 8
        .equ    SIZE, 12                @ A multiple of 4, for name 为使 name 对齐，取 4 的倍数

        .text
        .global exam_total, best, marks_given

@ The sum of the exam members. exam 成员之和。
        .type   exam_total, %function
exam_total:
        mov     r2, #0
1:      ldrsh   r3, [r0, #EXAM]
        add     r2, r2, r3
        add     r0, r0, #SIZE
        subs    r1, r1, #1
        bne     1b
        mov     r0, r2
        bx      lr

@ The student with the highest mark(exam, labs). Each call of mark adds 1 to marks_given.
@ 返回 mark(exam, labs) 最高的学生的地址。每调用一次 mark，marks_given 加 1。
        .type   best, %function
best:
        stmfd   sp!, {r4-r8, lr}        @ An even number keeps sp 8-aligned. 偶数个，使 sp 保持 8 字节对齐。
        mov     r4, r0
        mov     r5, r1
        mov     r6, #0x80000000         @ The best mark so far 目前的最高分
1:      ldrsh   r0, [r4, #EXAM]
        ldrb    r1, [r4, #LABS]
        bl      mark
        cmp     r0, r6
        movgt   r6, r0
        movgt   r7, r4
        ldr     r0, =marks_given
        ldr     r1, [r0]
        add     r1, r1, #1
        str     r1, [r0]
        add     r4, r4, #SIZE
        subs    r5, r5, #1
        bne     1b
        mov     r0, r7
        ldmfd   sp!, {r4-r8, lr}
        bx      lr

        .data
        .align  2
marks_given:
        .word   0
