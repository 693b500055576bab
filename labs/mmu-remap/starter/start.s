@ Turns the MMU on, and lights the LEDs through a virtual address.
@ 开启 MMU，通过虚拟地址点亮 LED。
@
@ Virtual 虚拟地址      Physical 物理地址
@ 0x00000000, 1 MB     0x30000000    vectors 向量表
@ 0x30000000, 64 MB    0x30000000    SDRAM
@ 0xA0000000, 1 MB     0x56000000    GPIO
@ 0xB0000000, 1 MB     0x30000000    this program again 本程序的别名

        .equ    WTCON,   0x53000000
        .equ    TABLE,   0x30100000     @ Aligned to 16 KB. 按 16 KB 对齐。
        .equ    GPBCON,  0xA0000010     @ Virtual. 虚拟地址。
        .equ    GPBDAT,  0xA0000014

        @ A section descriptor: read and write for all, domain 0.
        @ 段描述符：可读可写，域 0。
        .equ    SECTION, (0b11 << 10) | (1 << 4) | 0b10
        .equ    CACHED,  0b11 << 2      @ C and B

        .macro  map virtual, physical, megabytes, flags
        ldr     r0, =\virtual
        ldr     r1, =\physical | \flags
        mov     r2, #\megabytes
        bl      map_sections
        .endm

        .text
        .global _start
_start:
        b       reset
        b       .                       @ Undefined instruction 未定义指令
        b       .                       @ SWI 软中断
        b       .                       @ Prefetch abort 预取中止
        b       .                       @ Data abort 数据中止
        b       .                       @ Reserved 保留
        b       .                       @ IRQ 中断
        b       .                       @ FIQ 快速中断

reset:
        ldr     r0, =WTCON              @ Stop the watchdog. 关闭看门狗。
        mov     r1, #0
        str     r1, [r0]

        ldr     r0, =TABLE              @ An entry of 0 faults. 表项为 0 表示未映射。
        mov     r2, #4096
1:      str     r1, [r0], #4
        subs    r2, r2, #1
        bne     1b

        @ TODO 2: Make the four mappings listed above, with the map macro. Cache only SDRAM at 0x30000000.
        @ 用 map 宏建立文件开头列出的四个映射。只有 0x30000000 处的 SDRAM 允许缓存。

        @ TODO 3: Set the table's base and domain 0, invalidate the TLBs, and turn the MMU on.
        @ 设置页表基址和域 0，使 TLB 失效，然后开启 MMU。

        ldr     r0, =GPBDAT
        mov     r1, #0b1010 << 5        @ LED1 and LED3; low is lit. 低电平点亮。
        str     r1, [r0]
        ldr     r0, =GPBCON
        ldr     r1, =0x55 << 10
        str     r1, [r0]
done:
        b       done

@ Maps r2 megabytes at virtual r0, starting with the descriptor in r1.
@ 从描述符 r1 开始，把 r2 MB 映射到虚拟地址 r0。
map_sections:
        @ TODO 1: Find the entry for r0, and fill r2 entries, each 1 MB further on.
        @ 找到 r0 对应的表项，连续填写 r2 项，物理地址每项递增 1 MB。
        bx      lr
