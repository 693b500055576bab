import { describe, expect, it } from "vitest";
import { R_ARM, SHF, SHT, STB, STT } from "../../../program/elf";
import { assembleText, elfOf, withFix } from "../testing/sources";
import { summaryOf } from "../testing/summary";

describe("armasm objects", () => {
  it("makes a section of each area, with its attributes", () => {
    const { sections } = elfOf(
      ` AREA Init, CODE\n NOP\n AREA |1 table|, DATA, READONLY, ALIGN=5\n DCB 1\n AREA Vars, DATA\n DCD 1\n AREA Stack, NOINIT, READWRITE, ALIGN=3\n SPACE 64\n AREA Init, CODE\n NOP`,
    );
    expect(
      sections
        .filter(({ flags }) => flags & SHF.ALLOC)
        .map(({ name, type, flags, alignment, size }) => [name, type, flags, alignment, size]),
    ).toEqual([
      ["Init", SHT.PROGBITS, SHF.ALLOC | SHF.EXECINSTR, 4, 8],
      ["1 table", SHT.PROGBITS, SHF.ALLOC, 32, 1],
      ["Vars", SHT.PROGBITS, SHF.ALLOC | SHF.WRITE, 4, 4],
      ["Stack", SHT.NOBITS, SHF.ALLOC | SHF.WRITE, 8, 64],
    ]);
  });

  it("tells the linker the entry, what is code, and only the imports in use", () => {
    const elf = elfOf(
      " AREA A, CODE\n IMPORT unused\n IMPORT hook [WEAK]\n EXPORT table\n EXPORT small\ntable DCD hook\n ENTRY\n NOP\n CODE16\nsmall\n BX lr",
    );
    const symbols = Object.fromEntries(
      elf.symbols.map(({ name, value, binding, type }) => [name, [value, binding, type]]),
    );
    expect(elf.entry).toBe(4);
    expect(symbols).toMatchObject({
      $entry: [4, STB.LOCAL, STT.NOTYPE],
      hook: [0, STB.WEAK, STT.NOTYPE],
      table: [0, STB.GLOBAL, STT.NOTYPE],
      small: [9, STB.GLOBAL, STT.FUNC],
    });
    expect(symbols).not.toHaveProperty("unused");
  });

  it("lets a word add two of the linker's symbols", () => {
    const { sections, symbols } = elfOf(
      " AREA A, CODE\n IMPORT ||Image$$RO$$Length||\n IMPORT Image$$RW$$Length\n DCD ||Image$$RO$$Length||+\\\n |Image$$RW$$Length| + 3",
    );
    expect([...sections[1].bytes]).toEqual([3, 0, 0, 0]);
    expect(
      sections[1].relocations.map(({ offset, type, symbol }) => [offset, type, symbols[symbol].name]).sort(),
    ).toEqual([
      [0, R_ARM.ABS32, "Image$$RO$$Length"],
      [0, R_ARM.ABS32, "Image$$RW$$Length"],
    ]);
  });

  it("takes an operation's name in the first column as a label where the file is indented", () => {
    const { symbols } = elfOf(" AREA A, CODE\n B end\nentry\nadd ADD r0, r0, #1\nsub\nswi B sub\nend\n B entry\nEND");
    expect(symbols.map(({ name }) => name)).toEqual(expect.arrayContaining(["entry", "add", "sub", "swi", "end"]));
  });
});

describe("pasted armasm", () => {
  const original = `COUNT EQU 3
    AREA Init, CODE, READONLY
    ENTRY
    MACRO
    TWICE $r
    ADD $r, $r, $r
    MEND
    ^ 0x100
B   # 4
Start
    MOV r0, #COUNT ; 计数，从 3 开始
loop SUBS r0, r0, #1
    TWICE r1
    [ COUNT = 3
    BNE loop
    |
    NOP
    ]
    LDR r1, [r0, #B]
    BL sub
    B end
sub MOV pc, lr
end NOP
text DCB "你好，世界", 0
    END`;
  const expected = summaryOf(elfOf(original));

  it.each([
    ["without indentation", original.replace(/^ +/gm, "")],
    ["with every line indented", original.replace(/^(?!B |sub|end|Start)/gm, "  ")],
    ["with colons after labels", original.replace(/^(Start|loop|sub|end|text)\b/gm, "$1:")],
    ["with no-break spaces", original.replace(/ /g, "\u00a0")],
    [
      "with full-width punctuation and curly quotes",
      original
        .replace(/, /g, "，")
        .replace(";", "；")
        .replace(/#(?=\w)/g, "＃")
        .replace(/"(.*)"/, "“$1”"),
    ],
  ])("assembles %s", (_, pasted) => {
    expect(summaryOf(elfOf(pasted))).toEqual(expected);
  });

  it("names a pasted character, and mends its whole line in one click", () => {
    const pasted = " AREA A, CODE\n LDR\u3000r0，［r1］ ；注释，不变";
    const [warning, ...others] = assembleText(pasted).diagnostics;
    expect(others).toEqual([]);
    expect(warning).toMatchObject({
      severity: "warning",
      line: 2,
      column: 5,
      message: { en: expect.stringContaining("U+3000 is a full-width space") },
    });
    expect(withFix(pasted, warning)).toBe(" AREA A, CODE\n LDR r0,[r1] ;注释，不变");
  });
});
