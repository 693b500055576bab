/* Data has pages of its own: QEMU is slow to write a page that holds code. */
ENTRY(_start)
SECTIONS {
  .text RAM : { *(.vectors) *(.text*) *(.rodata*) }
  .ARM.exidx : { *(.ARM.exidx*) }
  .data ALIGN(0x1000) : { *(.data*) }
  .bss : { *(.bss*) *(COMMON) }
}
