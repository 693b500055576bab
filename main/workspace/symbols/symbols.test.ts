import { expect, it } from "vitest";
import { findSymbols } from ".";

const outline = (file: string, lines: string[]) =>
  findSymbols(file, lines.join("\n")).map(({ kind, name, line }) => `${line} ${kind} ${name}`);

it("finds what GNU assembly defines, and nothing in its comments", () => {
  const source = [
    "#define BASE 0x100",
    "\t.equ LED, 1 << 5",
    "COUNT = 3",
    "/* old:",
    "   older: */",
    "_start: b _start @ x:",
    "1:",
    ".macro wait n",
  ];
  expect(outline("a.S", source)).toEqual([
    "1 constant BASE",
    "2 constant LED",
    "3 constant COUNT",
    "6 label _start",
    "8 macro wait",
  ]);
});

it("finds what armasm defines", () => {
  const source = [
    "GPBCON EQU 0x56000010",
    "  AREA Init, CODE",
    "  MACRO",
    "$label HANDLER $to",
    "  MEND",
    "Reset ; start",
    "loop b loop",
    "; not this",
    "  GBLL THUMB",
    "THUMB SETL {FALSE}",
  ];
  expect(outline("a.s", source)).toEqual([
    "1 constant GPBCON",
    "2 section Init",
    "4 macro HANDLER",
    "6 label Reset",
    "7 label loop",
    "9 variable THUMB",
  ]);
});

it("finds C definitions, and passes over declarations and locals", () => {
  const source = [
    "#define GPBCON (*(volatile unsigned *)0x56000010)",
    "#define BIT(n) (1 << (n))",
    "extern int elsewhere; void prototype(int a, int b);",
    "typedef struct point { int x, y; } Point;",
    "enum mode { IDLE, BUSY = 2 };",
    'static int count = f(1, 2), table[4] = { 1, 2 }; char *name = "a; b {";',
    "void (*handlers[8])(void);",
    '__attribute__((interrupt("IRQ"))) void',
    "on_key(void) { int local; if (local) { } }",
    "void __irq timer(void) /* } */ { }",
  ];
  expect(outline("a.c", source)).toEqual([
    "1 constant GPBCON",
    "2 macro BIT",
    "4 type point",
    "4 type Point",
    "5 type mode",
    "5 constant IDLE",
    "5 constant BUSY",
    "6 variable count",
    "6 variable table",
    "6 variable name",
    "7 variable handlers",
    "9 function on_key",
    "10 function timer",
  ]);
});

it("finds the symbols of a linker script, with their columns", () => {
  const [symbol, ...rest] = findSymbols(
    "a.lds",
    "MEMORY { RAM : ORIGIN = 0, LENGTH = 4K }\nSECTIONS {\n  __bss_start = .;\n}",
  );
  expect([symbol, rest]).toMatchObject([{ name: "__bss_start", line: 3, column: 3 }, []]);
});
