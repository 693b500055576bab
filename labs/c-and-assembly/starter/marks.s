@ Functions for main.c. Both take an array of struct student in r0, and its length, at least 1, in r1.
@ 供 main.c 调用的函数。r0 是 struct student 数组的地址，r1 是元素个数（至少为 1）。

        @ TODO 1: Define the offsets of exam and labs and the size of the structure.
        @ 定义 exam、labs 的偏移量和结构体的大小。

        .text
        .global exam_total, best, marks_given

@ The sum of the exam members. exam 成员之和。
        .type   exam_total, %function
exam_total:
        @ TODO 1: Step from one student to the next by that size.
        @ 每次按结构体的大小前进到下一个学生。
        bx      lr

@ The student with the highest mark(exam, labs). Each call of mark adds 1 to marks_given.
@ 返回 mark(exam, labs) 最高的学生的地址。每调用一次 mark，marks_given 加 1。
        .type   best, %function
best:
        @ TODO 2: Call mark once for each student. It may change r0 to r3 and r12.
        @ 对每个学生调用一次 mark。它可能改动 r0～r3 和 r12。
        bx      lr

        .data
        .align  2
marks_given:
        .word   0
