@ The pages of 0x80000000 to 0x800FFFFF. Their descriptors are in page_table.
@ 管理 0x80000000～0x800FFFFF 的页面，它们的描述符在 page_table 中。

        .equ    HEAP,       0x80000000
        .equ    PAGE_SIZE,  4096
        .equ    SMALL_PAGE, 0b10
        .equ    READ_WRITE, 0xFF << 4   @ AP for each quarter of a page 页内每 1/4 各有一个 AP
        .equ    READ_ONLY,  0xAA << 4   @ For User mode 指用户模式

        .text
        .global data_abort_handler, protect

@ Clears the next free frame, and maps the page that holds address r0 to it, for reading and writing.
@ 把下一个空闲页框清零，并把地址 r0 所在的页映射过去，可读可写。
give_page:
        @ TODO 1: Take the frame at next_frame, clear it, and write its descriptor.
        @ 从 next_frame 取一个页框，清零，再填写描述符。
        bx      lr

@ An absent page is given, and the access is tried again. Any other is counted in refused, and skipped.
@ 缺页时分配页面，并重新执行该指令；其他情况计入 refused，并跳过该指令。
data_abort_handler:
        @ TODO 2: Ask CP15 why and where. There are two different ways back.
        @ 从 CP15 读出原因和地址。两种情况的返回地址不同。
        b       .

@ Makes the page that holds address r0, which is present, read-only for User mode.
@ 把地址 r0 所在的页（已存在）改为用户模式只读。
protect:
        @ TODO 3: Change its descriptor. Who else remembers the old one?
        @ 修改它的描述符。想一想：旧的描述符还留在哪里？
        bx      lr

        .data
next_frame:
        .word   0x31000000
refused:
        .word   0
