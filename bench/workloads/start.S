/* Start-up for the mini2440 (-DMINI2440) and for QEMU's versatilepb: MMU and caches on, one section a megabyte. */
#ifdef MINI2440
#define RAM 0x30000000
#else
#define RAM 0
#endif
#define TABLE (RAM + 0x3000000)
#define STACK (RAM + 0x2F00000)
#define UNCACHED 0xC12
#define WRITE_BACK 0xC1E

        .section .vectors, "ax"
        .global _start
_start: b       reset
        .rept   5
        b       .
        .endr
        ldr     pc, =on_timer
        b       .

reset:  ldr     r0, =TABLE
        ldr     r1, =UNCACHED
1:      sub     r2, r1, #RAM
        cmp     r2, #0x4000000
        orrlo   r2, r1, #WRITE_BACK - UNCACHED
        movhs   r2, r1
        str     r2, [r0], #4
        adds    r1, r1, #0x100000
        bcc     1b
        ldr     r0, =TABLE
        ldr     r1, =RAM + WRITE_BACK
        str     r1, [r0]                @ the vectors are at 0
        mcr     p15, 0, r0, c2, c0, 0
        mov     r0, #1
        mcr     p15, 0, r0, c3, c0, 0
        mrc     p15, 0, r0, c1, c0, 0
        orr     r0, r0, #0x1000
        orr     r0, r0, #0x5
        mcr     p15, 0, r0, c1, c0, 0

        msr     cpsr_c, #0xD2
        ldr     sp, =STACK + 0x1000
        msr     cpsr_c, #0x53
        ldr     sp, =STACK
        bl      main
        mov     r0, #0x18
        ldr     r1, =0x20026
        swi     0x123456
