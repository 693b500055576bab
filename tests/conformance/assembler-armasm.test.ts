import { expect, it } from "vitest";
import { type ElfFile, SHF } from "../../main/program/elf";
import { gnuElf } from "../../main/toolchain/assembler/testing/gnu-as";
import { elfOf, type TestOptions } from "../../main/toolchain/assembler/testing/sources";
import { describeWith } from "../support/tools";

/** armasm itself cannot be had, so each source is paired with what its manual says it means, written for GNU as. */
const CASES: [string, string, string, TestOptions?][] = [
  [
    "instructions with the condition before the suffix",
    `
    LDREQB r0, [r1, #1]!
    STMNEFD sp!, {a1-a4, v1, LR}^
    ADDGTS r0, r1, r2, LSL #2
    MSR CPSR_cxsf, r1
    MCR p15, 0, r0, c1, c0, 0
    SWI &123456
    B .`,
    "ldrbeq r0, [r1, #1]!; stmfdne sp!, {r0-r4, lr}^; addsgt r0, r1, r2, lsl #2; msr cpsr_cxsf, r1; mcr p15, 0, r0, c1, c0; svc 0x123456; b .",
  ],
  [
    "numbers and operators",
    `
    DCD 10, 0x1F, &FF, 2_1010, 8_17, 010, 'A', "B", -1, 7/2, 7:MOD:4, -2/2
    DCD 1:SHL:4, 0x80000000:SHR:31, 0x80000001:ROL:1, 3:ROR:1, 6:AND:3, 6:OR:3, 6:EOR:3, :NOT:0, 1<<2|1, ~1&7
    DCD 1+2:SHL:3, 2*3:SHL:1, 1:OR:2+1, (1:or:2):and:2, 1:SHL:32`,
    ".word 10, 31, 255, 10, 15, 10, 65, 66, -1, 3, 3, 0x7fffffff, 16, 1, 3, 0x80000001, 2, 7, 5, -1, 5, 6, 17, 12, 4, 2, 0",
  ],
  [
    "truth values",
    `
    DCB :STR:(1 = 1), :STR:(1 /= 1), :STR:(1 <> 2), :STR:(-1 > 1), :STR:(2 >= 3), :STR:(2 <= 2), :STR:("a" < "b")
    DCB :STR:({TRUE} :LAND: {FALSE}), :STR:({TRUE} :LOR: {FALSE}), :STR:({TRUE} :LEOR: {TRUE}), :STR::LNOT::DEF:none
    DCB :STR:({ENDIAN} = "little" :LAND: {CONFIG} = 32)`,
    '.ascii "TFTTFTTFTFTT"',
  ],
  [
    "strings and substitution",
    `
    GBLS name
    GBLA count
    GBLL flag
name SETS "abc" :CC: "def"
count SETA :LEN:name + 8
    DCB name :LEFT: 2, name :RIGHT: 1, :CHR:200, "$name.x $count $flag $$name"
    = "say ""hi"";\\n", 0`,
    '.ascii "abf\\310abcdefx 0000000E F $name", "say \\"hi\\";\\n\\0"; .align 2, 0',
  ],
  [
    "data and its alignment",
    `
    DCB 1
half DCW 2, -2
    DCB 3
    DCWU 4
word & 5
    DCB 6
    DCDU word - half
    DCQ 0x123456789, -1
    DCFS 2E5, -5E-7
    DCFD 2E115
text DCB "abc"
    % 2
    ALIGN 8, 3
    DCB ?text, ?half, ?last
    FILL 4, 0xAB
    NOP
last DCI 0xE1A01002`,
    `.byte 1, 0; .short 2, -2; .byte 3; .short 4; .align 2, 0; .word 5; .byte 6; .word 10; .align 2, 0; .quad 0x123456789, -1
     .float 2e5, -5e-7; .double 2e115; .ascii "abc"; .space 2; .org 67; .byte 3, 4, 4; .fill 4, 1, 0xab; .align 2, 0; nop; mov r1, r2`,
  ],
  [
    "storage maps",
    `
    ^ 0x100
A   # 16
B   FIELD 32
    # 4
S   # 0
    MAP 8, r9
x   FIELD 4
y   FIELD 4
    DCD A, B, S, :BASE:y, :INDEX:y, :INDEX:{VAR}, ?B
    LDR r0, y
    STRH r1, x
    ADR r2, y`,
    ".word 0x100, 0x110, 0x134, 9, 12, 16, 32; ldr r0, [r9, #12]; strh r1, [r9, #8]; add r2, r9, #12",
  ],
  [
    "conditions and loops",
    `
    GBLA n
    WHILE n < 4
    [ n = 0
    DCD 10
    ELIF n = 1
    DCD 11
    |
      IF n = 2 :LAND: {TRUE} = TRUE
      DCD 12
      ELSE
      DCD 0x$n
      ENDIF
    ]
n   SETA n + 1
    WEND
    ASSERT last - . = 4
    DCD WIDTH
last`,
    ".word 10, 11, 12, 3, 32",
    { defines: { WIDTH: "32" } },
  ],
  [
    "macros",
    `
    MACRO
$label HANDLER $target, $size=4
    LCLA twice
twice SETA $size * 2
$label SUB sp, sp, #twice
$label.end
    [ "$target" = ""
    MEXIT
    ]
    B $target
    MEND
    MACRO
    Return$cond $list
    LDM$cond.FD sp!, $list
    MEND
one HANDLER twoend, |
two HANDLER , 8
    ReturnEQ {r4, pc}
    Return "{r0, r1}"`,
    "sub sp, sp, #8; b 1f; sub sp, sp, #16; 1: popeq {r4, pc}; pop {r0, r1}",
  ],
  [
    "local labels",
    `
    MACRO
    DELAY
1   SUBS r0, r0, #1
    BNE %BT1
    BEQ %F2
    MEND
first ROUT
1   NOP
    DELAY
    B %B1
    B %BA1
2first B %3
3   B %2first
second ROUT
    B %1
1   B %b1`,
    "1: nop; 4: subs r0, r0, #1; bne 4b; beq 2f; b 1b; b 4b; 2: b 3f; 3: b 2b; b 1f; 1: b 1b",
  ],
  [
    "names for registers",
    `
count RN r4
base RN 5
saved RLIST {r0-r2, count}
system CP 15
control CN 1
    STMFD sp!, saved
    MRC system, 0, base, control, c0
    ASSERT count < base :LAND: count <> R0
    DCD 1 :SHL: count`,
    "push {r0-r2, r4}; mrc p15, 0, r5, c1, c0; .word 16",
  ],
  [
    "literal pools, of which an earlier one is used again",
    `
    LDR r0, =0x12345678
    LDR r1, =SIZE
    LDR r2, =0xFF0
    LTORG
    LDR r3, =0x12345678
    ADRL r4, far
    SPACE 5000
far
SIZE * 4`,
    "ldr r0, 1f; ldr r1, 2f; mov r2, #0xff0; 1: .word 0x12345678; 2: .word 4; ldr r3, 1b; adrl r4, 3f; .space 5000; 3:",
  ],
  [
    "Thumb, whose addresses have bit 0 set",
    `
    ADR r0, thumb + 1
    LDR r1, =thumb
    CODE16
thumb MOV r1, r2
    LDR r0, =5
    THUMB
    MOVS r1, r2
    ARM
    NOP`,
    "adr r0, 1f + 1; ldr r1, =1f + 1; .syntax divided; .thumb; 1: mov r1, r2; mov r0, #5; lsl r1, r2, #0; .arm; nop",
  ],
  [
    "included files and continued lines",
    `
    GET ..\\inc\\option.inc
    GET ..\\inc\\option.inc
    DCD CLOCK, \\
        2 ; the second
    INCBIN four.bin
    END
    not read`,
    '.word 12, 2; .ascii "data"',
    { files: { "..\\inc\\option.inc": "CLOCK EQU 12\r\n\tEND\r\n\x1a", "four.bin": "data" } },
  ],
];

function code({ sections }: ElfFile): string {
  return sections
    .map(({ flags, bytes }) => (flags & SHF.ALLOC ? Buffer.from(bytes).toString("hex") : ""))
    .join("")
    .replace(/.{8}/g, "$& ");
}

describeWith(["arm-none-eabi-gcc"], "armasm against its meaning in GNU as", () => {
  it.each(CASES)("%s", (_, armasm, gnu, options = {}) => {
    expect(code(elfOf(` AREA Test, CODE, READONLY${armasm}`, options))).toBe(code(gnuElf(`.syntax unified; ${gnu}`)));
  });
});
