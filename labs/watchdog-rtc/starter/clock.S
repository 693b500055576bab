@ The real-time clock and the watchdog, for main.S. The clock's registers are bytes.
@ 供 main.S 使用的实时时钟和看门狗函数。实时时钟的寄存器都按字节访问。
#include "s3c2440.h"

        .equ    TIME_OUT, 25000000 / 100 / 16 @ 0.5 s, in the watchdog's ticks 看门狗的计数值

        .macro  put_byte address, register
        ldr     r12, =\address
        strb    \register, [r12]
        .endm

        .text
        .global set_time, rtc_interrupts, watchdog_start, watchdog_feed, was_bitten

@ r0 = hours, r1 = minutes, r2 = seconds, in BCD.
@ r0、r1、r2 是 BCD 码的时、分、秒。
set_time:
        @ TODO 1: Unlock the clock, set it, and lock it again.
        @ 允许写入，设置时间，再重新禁止写入。
        bx      lr

rtc_interrupts:
        @ TODO 2: Ask for eight ticks a second, and an alarm at 00:00:00 each day.
        @ 设置每秒 8 次的节拍中断，以及每天 00:00:00 的闹钟。
        bx      lr

watchdog_start:
        @ TODO 3: Start the watchdog, to reset the board after 0.5 s without food.
        @ 启动看门狗：0.5 s 不喂狗就复位。
        bx      lr

watchdog_feed:
        @ TODO 3: Give it another 0.5 s.
        @ 喂狗，重新计时 0.5 s。
        bx      lr

@ Not 0 if the watchdog caused this start. It tells so only once.
@ 本次启动若由看门狗引起则返回非 0，且只报告一次。
was_bitten:
        @ TODO 4: Read the cause of the reset, and clear it.
        @ 读出复位原因，并将其清除。
        mov     r0, #0
        bx      lr
