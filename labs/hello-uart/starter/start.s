@ Greets over UART0, then echoes what you type in the terminal.
@ 通过 UART0 问好，然后回显在终端里输入的字符。

        .equ    WTCON,   0x53000000
        .equ    GPHCON,  0x56000070
        .equ    UART0,   0x50000000
        .equ    ULCON,   0x00
        .equ    UCON,    0x04
        .equ    UTRSTAT, 0x10
        .equ    UTXH,    0x20
        .equ    URXH,    0x24
        .equ    UBRDIV,  0x28

        .text
        .global _start
_start:
        ldr     r0, =WTCON              @ Stop the watchdog. 关闭看门狗。
        mov     r1, #0
        str     r1, [r0]
        ldr     sp, =0x34000000
        bl      uart_init
        ldr     r0, =greeting
        bl      puts
echo:
        bl      getc
        bl      putc
        b       echo

@ 115200 baud, 8 data bits, no parity, 1 stop bit.
@ 115200 波特，8 位数据，无校验，1 位停止位。
uart_init:
        @ TODO 1: Give GPH2 and GPH3 to UART0, and set its format, mode and baud rate.
        @ 把 GPH2、GPH3 交给 UART0，设置数据格式、工作方式和波特率。
        bx      lr

@ Sends the string at r0.
@ 发送 r0 指向的字符串。
puts:
        @ TODO 2: Call putc for each byte up to the closing 0. bl overwrites lr.
        @ 对每个字节调用 putc，直到遇到 0。注意 bl 会覆盖 lr。
        bx      lr

@ Sends the byte in r0.
@ 发送 r0 中的字节。
putc:
        @ TODO 3: Wait until there is room, then write the byte.
        @ 等到发送缓冲区为空，再写入字节。
        bx      lr

@ Waits for a byte and returns it in r0.
@ 等待一个字节，用 r0 返回。
getc:
        @ TODO 4: Wait until a byte has come, then read it.
        @ 等到收到数据，再把它读出来。
        bx      lr

        .section .rodata
greeting:
        .asciz  "Hello, world!\r\n"
