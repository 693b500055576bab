@ A task that is not running is only a context: 17 words in memory.
@ 没在运行的任务只是内存中的 17 个字，称为上下文。
#include "s3c2440.h"

        .equ    SAVED_R0,   0           @ r0 to r14
        .equ    SAVED_SP,   13 * 4
        .equ    SAVED_PC,   15 * 4
        .equ    SAVED_CPSR, 16 * 4
        .equ    CONTEXT,    17 * 4

        .equ    MOST_TASKS, 8
        .equ    TASK_MODE,  0x5F        @ System mode, IRQ on 系统模式，允许 IRQ
        .equ    TIMER4,     1 << 14

        .text
        .global create_task, start_tasks, switch_task

@ r0 = where it starts, r1 = the top of its stack, r2 = its argument.
@ r0 是入口，r1 是栈顶，r2 是参数。
create_task:
        @ TODO 1: Fill the context at first_free as if the task had been interrupted at its start. Move first_free on.
        @ 填写 first_free 处的上下文，就像任务刚好在入口处被中断一样；再让 first_free 后移。
        bx      lr

@ The IRQ vector leads here. IRQ 向量直接跳到这里。
switch_task:
        @ TODO 3: Save the task in the context at current, clear the request, and choose the next. Run on into start_tasks.
        @ 把任务保存到 current 指向的上下文，清除中断请求，选出下一个任务，然后顺势进入 start_tasks。
        b       .

@ Resumes the context at current. It needs a mode with an SPSR.
@ 恢复 current 指向的上下文，须在有 SPSR 的模式下执行。
start_tasks:
        @ TODO 2: Load SPSR and the task's r0 to r14, and return to it as from an exception.
        @ 装入 SPSR 和任务的 r0～r14，再像异常返回那样进入任务。
        b       .

        .data
current:
        .word   contexts
first_free:
        .word   contexts
contexts:
        .space  MOST_TASKS * CONTEXT
