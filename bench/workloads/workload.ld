/* Data has pages of its own: QEMU is slow to write a page that holds code. */
ENTRY(_start)
SECTIONS {
  .text RAM : { *(.vectors) *(.text*) *(.rodata*) }
  .ARM.exidx : { *(.ARM.exidx*) }
  . = ALIGN(0x1000);
  .data : { *(.data*) }
  .bss : { *(.bss*) *(COMMON) }
}
