/** What small assembly labs do and compiled programs do not. Each goes on for ever. */
export const PATTERNS: Readonly<Record<string, string>> = {
  "a counter beside its code": "1: ldr r0, count; add r0, r0, #1; str r0, count; b 1b; count: .word 0",
  "toggling a pin": `
    ldr r1, =0x56000010; ldr r0, =0x15400; str r0, [r1]
    1: eor r0, r0, #0x20; str r0, [r1, #4]; b 1b`,
  "counting while polling a key": "ldr r1, =0x56000064; 1: ldr r0, [r1]; add r2, r2, #1; tst r0, #1; bne 1b; b 1b",
  "a loop of SWIs": "msr cpsr_c, #0x10; 1: swi 1; add r5, r5, #1; b 1b",
  "running off through empty memory": "nop",
};

/** A whole program for the mini2440 in `ram` boot, which leaves the caches off. */
export function patternSource(pattern: string, iCache: boolean): string {
  return `
    .global _start
    _start: b reset; b .; b on_swi; b .; b .; b .; b .; b .
    on_swi: stmfd sp!, {r0-r3, lr}; ldr r0, [lr, #-4]; bic r0, r0, #0xff000000; add r4, r4, r0
    ldmfd sp!, {r0-r3, pc}^
    reset: mov sp, #0x31000000
    mrc p15, 0, r0, c1, c0, 0; orr r0, r0, #${iCache ? 0x1000 : 0}; mcr p15, 0, r0, c1, c0, 0
    .balign 32
    ${pattern}
`;
}
