@ Functions that call functions. r0 to r3 and r12 are free; r4 to r11 and sp must come back as they were.
@ 函数之间的调用。r0～r3、r12 可以随意使用；r4～r11 和 sp 返回时必须保持原值。

        .macro  semihost operation      @ A service of the debugger. 调试器提供的服务。
        mov     r0, #\operation
        swi     0x123456
        .endm

        .text
        .global _start
_start:
        ldr     sp, =stack_top
        mov     r0, #5
        mov     r1, #6
        stmfd   sp!, {r0-r1}            @ The fifth and sixth arguments 第五、第六个参数
        mov     r0, #1
        mov     r1, #2
        mov     r2, #3
        mov     r3, #4
        bl      from_digits
        add     sp, sp, #8              @ The caller removes them. 由调用者清理。
        bl      print_hex               @ 00123456
        mov     r0, #12
        bl      fibonacci
        bl      print_hex               @ 00000090
        ldr     r1, =0x20026
        semihost 0x18                   @ End the run. 结束运行。

@ Joins six hexadecimal digits into a number. The first argument is the highest.
@ 把六个十六进制数位拼成一个数，第一个参数是最高位。
from_digits:
        @ TODO 1: Four are in registers, and two on the stack.
        @ 四个参数在寄存器里，两个在栈上。
        bx      lr

@ F(0) = 0, F(1) = 1, F(n) = F(n - 1) + F(n - 2)
fibonacci:
        @ TODO 2: Call fibonacci twice. What must outlive the first call, and what the second?
        @ 两次调用 fibonacci 自身。哪些值在第一次调用后还要用？第二次呢？
        bx      lr

@ Prints r0 as eight hexadecimal digits, in capitals, on a line.
@ 把 r0 按 8 位大写十六进制数输出为一行。
print_hex:
        @ TODO 3: Make the string in 12 bytes of stack, and pass it to print_line.
        @ 在栈上分配 12 字节，拼好字符串后交给 print_line。
        bx      lr

@ Prints the string at r0, and ends the line.
@ 输出 r0 处的字符串并换行。
print_line:
        stmfd   sp!, {r4, lr}
        mov     r1, r0
        semihost 4
        ldr     r1, =newline
        semihost 4
        ldmfd   sp!, {r4, pc}

        .data
newline:
        .asciz  "\n"

        .bss
        .align  3
stack:
        .space  1024
stack_top:
