/**
 * Source that turns on the MMU and both caches, for RAM at an address. Code and its own data are write-back.
 * The megabyte at DATA is write-back too, and also seen at ALIAS (write-back), THROUGH and RAM (uncached).
 */
export const mappedAt = (ram: number): string => `
  .equ CODE, ${ram}; .equ TABLE, CODE + 0x100000; .equ DATA, CODE + 0x200000
  .equ ALIAS, CODE + 0x300000; .equ RAM, CODE + 0x400000; .equ THROUGH, CODE + 0x500000
  .equ UNCACHED, 0xc12; .equ WRITE_THROUGH, 0xc1a; .equ WRITE_BACK, 0xc1e
  .macro map virtual, descriptor
  ldr r11, =TABLE + (\\virtual >> 18); ldr r12, =\\descriptor; str r12, [r11]
  .endm
  .macro control bits
  mrc p15, 0, r12, c1, c0, 0; ldr r11, =\\bits; eor r12, r12, r11; mcr p15, 0, r12, c1, c0, 0
  .endm
  map CODE, CODE + WRITE_BACK
  map TABLE, TABLE + UNCACHED
  map DATA, DATA + WRITE_BACK
  map ALIAS, DATA + WRITE_BACK
  map RAM, DATA + UNCACHED
  map THROUGH, DATA + WRITE_THROUGH
  ldr r12, =TABLE; mcr p15, 0, r12, c2, c0, 0
  mov r12, #1; mcr p15, 0, r12, c3, c0, 0
  control 0x1005
  ldr r8, =DATA; ldr r9, =RAM; ldr r10, =ALIAS; ldr sp, =DATA + 0x80000
`;

/** For the plain boards. */
export const MAPPED = mappedAt(0);
