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
        mov     r3, #1
        put_byte RTCCON, r3
        put_byte BCDSEC, r2
        put_byte BCDMIN, r1
        put_byte BCDHOUR, r0
        mov     r3, #0
        put_byte RTCCON, r3
        bx      lr

rtc_interrupts:
        mov     r0, #0x80 | 15          @ (15 + 1) / 128 s
        put_byte TICNT, r0
        mov     r0, #0
        put_byte ALMHOUR, r0
        put_byte ALMMIN, r0
        put_byte ALMSEC, r0
        mov     r0, #0x47               @ On; compare these three. 使能，比较时、分、秒。
        put_byte RTCALM, r0
        bx      lr

watchdog_start:
        ldr     r1, =TIME_OUT
        ldr     r0, =WTDAT
        str     r1, [r0]
        ldr     r0, =WTCNT              @ Starting does not load it. 启动时不会自动装入。
        str     r1, [r0]
        ldr     r0, =WTCON
        ldr     r1, =99 << 8 | 1 << 5 | 1 @ PCLK / 100 / 16, run, reset 运行，允许复位
        str     r1, [r0]
        bx      lr

watchdog_feed:
        ldr     r0, =WTCNT
        ldr     r1, =TIME_OUT
        str     r1, [r0]
        bx      lr

@ Not 0 if the watchdog caused this start. It tells so only once.
@ 本次启动若由看门狗引起则返回非 0，且只报告一次。
was_bitten:
        ldr     r1, =GSTATUS2
        ldr     r0, [r1]
        str     r0, [r1]                @ Write 1 to clear. 写 1 清除。
        and     r0, r0, #1 << 2
        bx      lr
