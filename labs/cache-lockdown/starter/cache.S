@ Cache maintenance on the ARM920T. A line has 32 bytes; a way is eight lines, one in each segment.
@ ARM920T 的 Cache 维护。每行 32 字节；每一路有 8 行，每段各一行。

        .equ    LINE, 32
        .equ    WAY,  8 * LINE

        .text
        .global caches_on, clean_range, invalidate_range, sync_code, lock_ways

caches_on:
        @ TODO 1: Invalidate both caches, then turn them on, with round-robin replacement.
        @ 先使两个 Cache 失效，再打开它们，并选用轮转替换。
        bx      lr

@ Writes r1 bytes at r0 out to memory. Both are multiples of LINE.
@ 把 r0 起的 r1 字节写回内存。两者都是 LINE 的倍数。
clean_range:
        @ TODO 2: Clean each line and drain the write buffer.
        @ 逐行清理，再排空写缓冲。
        bx      lr

@ Makes the D-cache forget them. 让 D-cache 丢弃这些行。
invalidate_range:
        @ TODO 2: Invalidate each line.
        @ 逐行使其失效。
        bx      lr

@ The line of code at r0 has been written. Makes the CPU fetch it anew.
@ r0 处的一行代码已被改写，让 CPU 重新取指。
sync_code:
        @ TODO 3: The new code is in the D-cache, and the old in the I-cache.
        @ 新代码在 D-cache 里，旧代码在 I-cache 里。
        bx      lr

@ Locks r1 × WAY bytes at r0 into the first r1 ways of the D-cache.
@ 把 r0 起的 r1 × WAY 字节锁定在 D-cache 的前 r1 路。
lock_ways:
        @ TODO 4: Fill one way at a time, and then move the base past them. Load nothing else meanwhile.
        @ 逐路装入，最后把基址移到这些路之后。其间不能读取其他数据。
        bx      lr
