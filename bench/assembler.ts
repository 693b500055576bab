/** Times assembling and linking generated sources of 10,000 and 100,000 lines, in both dialects. */
import { assemble, type Dialect } from "../main/toolchain/assembler";
import { link } from "../main/toolchain/linker";
import { median } from "./harness";

const SMALL = 10_000;
const LARGE = 100_000;
const RUNS = 5;
const TARGET = { milliseconds: 500, ratio: 12 };

const HEADS: Record<Dialect, string> = {
  gnu: ".macro store address\n  ldr r3, =\\address\n  str r0, [r3]\n.endm\n.global _start\n_start:",
  armasm: " MACRO\n STORE $address\n LDR r3, =$address\n STR r0, [r3]\n MEND\n AREA Init, CODE\n ENTRY",
};

/** A routine with what labs are made of: constants, labels, a macro, comments, a literal pool and data. */
const ROUTINES: Record<Dialect, (n: number) => string> = {
  gnu: (n) => `.equ PORT${n}, 0x56000000 + ${n} * 4
routine${n}:                   @ counts down, then writes a port
  stmfd sp!, {r4-r7, lr}
  ldr r4, =table${n}
  mov r5, #(1 << 4) | 3
1:
  ldrb r0, [r4], #1            /* the next byte */
  add r0, r0, r5, lsl #2
  subs r5, r5, #1
  bne 1b
  store PORT${n}
  bleq routine${Math.max(0, n - 1)}
  ldmfd sp!, {r4-r7, pc}
  .ltorg
table${n}:
  .word routine${n}, ${n}, -1`,
  armasm: (n) => `PORT${n} EQU 0x56000000 + ${n} * 4
routine${n}                    ; counts down, then writes a port
  STMFD sp!, {r4-r7, lr}
  LDR r4, =table${n}
  MOV r5, #(1 :SHL: 4) :OR: 3
1
  LDRB r0, [r4], #1            ; the next byte
  ADD r0, r0, r5, LSL #2
  SUBS r5, r5, #1
  BNE %B1
  STORE PORT${n}
  BLEQ routine${Math.max(0, n - 1)}
  LDMFD sp!, {r4-r7, pc}
  LTORG
table${n}
  DCD routine${n}, ${n}, -1`,
};

function generate(dialect: Dialect, lines: number): string {
  const count = lines / ROUTINES[dialect](0).split("\n").length;
  return [HEADS[dialect], ...Array.from({ length: count }, (_, n) => ROUTINES[dialect](n))].join("\n");
}

function millisecondsToBuild(text: string): number {
  const start = performance.now();
  const source = { path: "bench.s", text, encode: (piece: string) => Buffer.from(piece) };
  const { object, diagnostics } = assemble(source, { includes: { source: () => null, binary: () => null } });
  const linked =
    object && link({ inputs: [{ name: "bench.o", bytes: object }], layout: { kind: "base", base: 0x30000000 } });
  if (!linked?.elf) throw new Error((linked?.diagnostics ?? diagnostics)[0].message.en);
  return performance.now() - start;
}

for (const dialect of ["gnu", "armasm"] as const) {
  const texts = [SMALL, LARGE].map((lines) => generate(dialect, lines));
  const first = millisecondsToBuild(texts[0]);
  const [small, large] = texts.map((text) => median(Array.from({ length: RUNS }, () => millisecondsToBuild(text))));
  console.log(
    `Assemble and link, ${dialect}: ${SMALL} lines in ${small.toFixed(0)} ms (first run ${first.toFixed(0)} ms; target ${TARGET.milliseconds}), ` +
      `${LARGE} lines in ${large.toFixed(0)} ms, ${(large / small).toFixed(1)} times as long (target ${TARGET.ratio})`,
  );
}
