import { expect, it } from "vitest";
import { gnuElf, inFolder } from "../../main/toolchain/assembler/testing/gnu-as";
import { elfOf, objectOf, type TestOptions } from "../../main/toolchain/assembler/testing/sources";
import { summaryOf } from "../../main/toolchain/assembler/testing/summary";
import { describeWith } from "../support/tools";

const CASES: [string, string, TestOptions?][] = [
  [
    "operators and their precedence",
    `
    .word 1+2&4, 1|2<<3, 5!2, -1>>40, 7/-2, -7%3, ~0x0f, !5, 1+1==2, 2<>2, 3>=4||1, 1&&2, 0b101, 017, 0XfF, 10UL, - -3
    .word 'a, 'b', '\\n', '@', ';' + 1, (1<<31)>>4, 0xffffffff+1>>4`,
  ],
  [
    "data",
    `
    .byte 1, -1, 'x'; .short 0x1234, -2; .hword 3; .word 4; .long 5; .int 6; .quad 0x123456789abcdef0, -2; .octa 7
    .ascii "a\\tb\\101\\x41\\\\\\"", "c" "d"; .asciz "@;/*", ""; .string "中文"
    .float 1.5, -2e10; .double 0.1; .uleb128 624485, 0; .sleb128 -123456, 63, 64
    .space 3; .space 2, 0xaa; .skip 1; .zero 2; .fill 2, 2, 0x1234; .fill 1, 8, -1; .fill 2; .word
    .byte 1,, 2,; .2byte other; .byte other + 1; .word other - ., other + 4`,
  ],
  [
    "padding in code and data",
    `
    .byte 1; .align; .byte 2; .align 0; nop; .align 4; nop; .balignl 32, 0xdeadbeef; .byte 3; .balign 4, 0xff
    nop; .p2align 5,,8; nop; .balignw 16, 0x1234; .org 0x60; nop; . = . + 4; .org 0x70, 0x55; .byte 1; .even
    .thumb; nop; .align 3; nop; .arm; nop; .thumb; nop
    .data; .byte 1; .align 3; .byte 2`,
  ],
  [
    "literal pools",
    `
    .equ known, 0x12345678
    start: ldr r0, =0x12345678; ldr r1, =known; ldr r2, =later; ldr r3, =start; ldr r4, =start + 4; ldr r5, =start + 4
    ldr r6, =outside; ldr r7, =outside; ldrh r1, =0x1234; ldr r2, =1f; ldr r3, =. - start
    1: ldr r0, =0x111; .ltorg
    2: ldr r0, =0x12345678
    .thumb; ldr r0, =1; ldr r1, =start; adr r2, end; ldr r3, end; .align 2
    end: .equ later, 4
    .section .more, "ax"; .arm; ldr r0, =0x12345678; .byte 1`,
  ],
  [
    "symbols defined later and redefined",
    `
    mov r0, #later; ldr r1, [r0, #later]; mov r2, r3, lsl #later; swi later; .word later, chain
    .set n, 1; .word n; .set n, n + 1; .word n; n = n * 4; .word n
    .equ chain, later + last - first; first: .equiv later, 8; .word 0; last:`,
  ],
  [
    "sizes that depend on later labels",
    `
    .uleb128 last - first; .space (last - first) / 100; first: .space 300; last: .byte 1`,
  ],
  ["numeric labels", "1: b 1f; 1: b 1b; 0: b 0b; b 10f; b 0f; 0: 10: .word 1b, 10b; a: b 1$; 1$: b 1$; c: 1$: b 1$"],
  [
    "macros",
    `
    .macro pair a, b=7, rest:vararg
      .word \\a, \\b
      .ifnb \\rest
        pair \\rest
      .endif
    .endm
    pair 1; PAIR 2 3; pair 4,,5,6; pair b=8, a=9; pair 1 + 2, (3 * 4); pair "1 + 1"
    .macro entry name:req; .global \\name\\()_entry; \\name\\()_entry: b l\\@; l\\@: ; .endm
    entry first
    entry second
    .macro run, instruction; \\instruction; .endm
    run "mov r0, #1; mov r1, #2"
    .macro load reg address; ldr \\reg, \\address; .endm
    load r0 [r1]
    .macro down n; .if \\n == 0; .exitm; .endif; .byte \\n; down (\\n-1); .endm
    down 4
    .macro outer name; .macro \\name; .word 42; .endm; .endm
    outer inner; inner; .purgem inner; outer inner`,
  ],
  [
    "alternate macros",
    `
    .altmacro
    .macro vector n; handler\\n: .word n, \\n + 1; entry_&n&_end: ; .endm
    .set i, 0; .rept 3; vector %i; .set i, i + 1; .endr; vector %(i * 4 + 1)
    .macro delay count
    LOCAL again, out
    mov r0, #count; again: subs r0, r0, #1; beq out; b again; out:
    .endm
    delay 3; delay 5
    .macro run what; what; .endm
    run <mov r0, r1, lsl #2>; run <.word 8 !>!> 1>
    .macro say words; .ascii words; .endm
    say "a, b"; say "cd!!e"
    .irp k, %i+1, 7; .word k; .endr
    .noaltmacro
    .macro plain i; .word i, \\i; .endm
    plain 9`,
  ],
  [
    "repeats",
    `
    .set i, 0; .rept 3; .rept 2; .byte i; .set i, i + 1; .endr; .endr; .rept 0; .byte 9; .endr; .align
    .irp reg, r0, r4 r7; mov \\reg, #1; .endr
    .irpc digit, 135; .word \\digit; .endr
    .macro once; .rept 3; .word 6; .if 1; .exitm; .endif; .endr; .word 7; .endm; once`,
  ],
  [
    "conditions",
    `
    .equ yes, 1
    .if yes; .byte 1; .if 0; skipped: nonsense here; .else; .byte 2; .endif; .elseif unknown; .byte 3; .else; .byte 4; .endif
    .if 0; .if unknown; .else; .byte 5; .endif; .elseif yes; .byte 6; .endif
    .ifdef yes; .byte 7; .endif; .ifndef no; .byte 8; .endif; .ifeq 0; .byte 9; .endif; .ifne 0; .byte 10; .endif
    .ifgt 1; .byte 11; .endif; .iflt -1; .byte 12; .endif; .ifge 0; .byte 13; .endif; .ifle 1; .byte 14; .endif
    .ifc a,a; .byte 15; .endif; .ifnc "a","b"; .byte 16; .endif; .ifeqs "a", "a"; .byte 17; .endif; .ifb; .byte 18; .endif`,
  ],
  [
    "sections",
    `
    nop; .text 2; two: .word one; .text 1; .byte 1; .align 3; one: b two; .text; b one
    .section .rodata; .word 1; .section .vectors, "ax", %progbits; b two; .previous; .word 2
    .pushsection .stack, "aw", %nobits; .space 64; .popsection; .word 3
    .section ".start", #alloc, #execinstr; nop; .section .text.boot; nop; .section .init; nop
    .bss; .space 5; .lcomm small, 3; .lcomm large, 9; .comm shared, 12; .comm odd, 3; .comm wide, 4, 32; .local own; .comm own, 2, 2; .word 0`,
  ],
  [
    "symbol attributes",
    `
    .global f, unused; .weak g, absent; .hidden f; .type f, %function; .extern ignored
    f: bl g; bl absent; b f; bl 0x30000000; .size f, . - f
    g: .weak alias; .set alias, f; bl alias; .global size; .equ size, 16; .set inside, f + 4; .word inside`,
  ],
  ...(["armv4t", "armv5te"] as const).map((architecture): [string, string, TestOptions] => [
    `calls between states on ${architecture}`,
    `
    .type arm, %function; arm: bl thumb; b thumb; bleq thumb; bl arm; ldr r0, =thumb; ldr r1, =plain; adr r2, plain + 1; bx r2
    .thumb; .global exported; .thumb_func; thumb: bl arm; bl thumb; b exported; beq exported; bl exported
    .type exported, %function; exported: nop; plain: nop; .thumb_set again, plain; .align; .word again`,
    { architecture },
  ]),
  [
    "register names",
    "count .req r4; mov count, #1; ADD COUNT, count, SP; .unreq count; count .req r5; stmfd sp!, {count, r7}; mov r0, $1",
  ],
  [
    "comments",
    `# a line
    nop @ one ; two
    /* many
       lines */ nop /* within */ ; nop // to the end
    mov r0, /* inside */ #1
    .end
    not read`,
  ],
  [
    "includes",
    `.include "a.inc"; twice 3; .incbin "b.bin"; .incbin "b.bin", 1, 2`,
    { files: { "a.inc": ".macro twice n\n.byte \\n, \\n\n.endm\n", "b.bin": "hello" } },
  ],
  [
    "the C preprocessor",
    `
#include "a.h"
#include "a.h"
#define ADD(a, b) ((a) + (b))
#define NAME(n) label_ ## n
#define TEXT(x) #x
#define EXPANDED(x) TEXT(x)
#define WORDS(first, ...) .word first, ## __VA_ARGS__
#define TWO(r) mov r, r; \\
   add r, r, r
TWO(r1)
#define self self
#define LONG 1 /* goes
   on */ + 2
# a comment, and it's fine
NAME(1): mov r0, #ADD(BASE, ADD(1,
     2)) @ it's ADD
self: .ascii TEXT(a "b"), EXPANDED(BASE), "BASE"; .align
  WORDS(1); WORDS(2, 3, LONG); .word __LINE__
#if defined(BASE) && BASE > 8 ? 1 : 1 / 0
  .word 1
# if 0
#  error never
# elif !defined NOTHING && (1 | 2 == 2) == 1
  .word 2
# endif
#else
  .word 3
#endif
#undef BASE
#if defined __ASSEMBLER__ && __arm__ && !BASE
  .word 4
#endif`,
    { path: "test.S", files: { "a.h": "#pragma once\n#define BASE 16 // base\n.word 9\n" } },
  ],
];

describeWith(["arm-none-eabi-gcc"], "GNU directives against GNU as", () => {
  it.each(CASES)("%s", (_, source, options = {}) => {
    expect(summaryOf(elfOf(source, options))).toEqual(summaryOf(gnuElf(source, options)));
  });
});

describeWith(["arm-none-eabi-ld", "gdb-multiarch"], "our objects in GNU's tools", () => {
  const gnu =
    '.global _start\n_start:\n  mov r0, #1\n  .include "more.inc"\n  bl helper\n.section .late, "ax"\n  .word 5\n  nop';
  const armasm = " AREA Helper, CODE\n EXPORT helper\n CODE16\nhelper\n MOV r0, #2\n BX lr\n END";

  it("link with ld, and give GDB their lines and states", () => {
    const objects = {
      "a.o": objectOf(gnu, { path: "a.s", files: { "more.inc": "\n  mov r1, #2" } }),
      "b.o": objectOf(armasm, { path: "b.s" }),
    };
    const commands = [
      "info line *0x8000",
      "info line *0x8004",
      "info line a.s:8",
      "info line b.s:6",
      "x/i helper",
      "x/i 0x8008",
    ];
    const output = inFolder(objects, (run) => {
      run("arm-none-eabi-ld", "--fatal-warnings", "-Ttext=0x8000", "a.o", "b.o", "-o", "p.elf");
      return run("gdb-multiarch", "-batch", "-nx", ...commands.flatMap((command) => ["-ex", command]), "p.elf");
    });
    expect(output).toMatch(/Line 3 of "a.s" starts at address 0x8000/);
    expect(output).toMatch(/Line 2 of "more.inc" starts at address 0x8004/);
    expect(output).toMatch(/Line 8 of "a.s" starts at address/);
    expect(output).toMatch(/Line 6 of "b.s" starts at address \w+ <helper\+2>/);
    expect(output).toMatch(/<helper>:\s+movs\s+r0, #2/);
    expect(output).toMatch(/bl\s+\w+ <__helper_from_arm>/);
  });
});
