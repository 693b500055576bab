import { describe, expect, it } from "vitest";
import { toBinary } from "../../../program/load";
import type { Program } from "../../../program/program";
import { complaints, linked, objects, scatter } from "../testing/programs";

function area(name: string, attributes: string, label: string, body: string): string {
  return `\tAREA |${name}|, ${attributes}\n${label}\n\t${body}\n`;
}

/** An object that refers to linker symbols, from an area that sorts last among the constants. */
function asking(...names: string[]): string {
  const uses = names.map((name) => `\tIMPORT |${name}|\n\tDCD |${name}|\n`);
  return `\tAREA zz, DATA, READONLY\n${uses.join("")}\tEND\n`;
}

const SOURCES = {
  "lib.s": `${area("Zeros", "DATA, NOINIT", "zeros", "SPACE 32")}${area("Vars", "DATA, READWRITE", "vars", "DCD 1, 2")}${area("Consts", "DATA, READONLY", "consts", "DCD 3")}${area("Beta", "CODE, READONLY", "beta", "NOP")}${area("Alpha", "CODE, READONLY", "alpha", "NOP")}\tEND\n`,
  "init.s": `${area("Init", "CODE, READONLY", "init", "ENTRY\n\tB init")}\tEND\n`,
};

function addresses(program: Program, ...names: string[]): (number | undefined)[] {
  return names.map((name) => program.symbol(name)?.address);
}

describe("armlink's simple layout", () => {
  it("sorts by attribute and then by name, after the first section", () => {
    const program = linked(objects(SOURCES), { kind: "armlink", roBase: 0x100, first: "INIT.o(init)" });
    expect(addresses(program, "init", "alpha", "beta", "consts", "vars", "zeros")).toEqual([
      0x100, 0x104, 0x108, 0x10c, 0x110, 0x118,
    ]);
  });

  it("starts at ENTRY even when another section is first", () => {
    expect(linked(objects(SOURCES), { kind: "armlink", roBase: 0, first: "lib.o(Beta)" }).image.entry).toBe(8);
  });

  it("stores data after the code, and tells start-up code where to copy it", () => {
    const names = ["RO$$Limit", "RW$$Base", "ZI$$Base", "ZI$$Limit", "RW$$Limit"].map((name) => `Image$$${name}`);
    const program = linked(objects({ ...SOURCES, "ask.s": asking(...names) }), {
      kind: "armlink",
      roBase: 0,
      rwBase: 0x30000000,
    });
    expect(addresses(program, ...names)).toEqual([36, 0x30000000, 0x30000008, 0x30000028, 0x30000028]);
    expect([...new Uint32Array(toBinary(program.image).buffer, 36)]).toEqual([1, 2]);
  });
});

describe("scatter files", () => {
  const FILE = `; flash, then SDRAM
    FLASH 0x0 0x1000 {
      ROOT +0 { init.o (Init, +FIRST) * (InRoot$$Sections) * (+RO) }
      FAST 0x40000000 { lib.o (Alpha) }
      DATA 0x30000000 { * (+RW, +ZI) }
      HEAP +0x100 EMPTY 0x200 { }
      STACK 0x34000000 EMPTY -0x400 { }
    }`;

  it("gives each section to the selector that fits it most closely", () => {
    expect(addresses(linked(objects(SOURCES), scatter(FILE)), "init", "beta", "alpha", "vars", "zeros")).toEqual([
      0, 4, 0x40000000, 0x30000000, 0x30000008,
    ]);
  });

  it("defines the symbols of each region", () => {
    const expected = {
      Load$$FAST$$Base: 44,
      Image$$FAST$$Length: 4,
      Load$$DATA$$Base: 48,
      Image$$DATA$$Limit: 0x30000008,
      Image$$DATA$$ZI$$Length: 32,
      Image$$HEAP$$ZI$$Base: 0x30000128,
      Image$$STACK$$ZI$$Base: 0x33fffc00,
      Load$$LR$$FLASH$$Limit: 56,
    };
    const names = Object.keys(expected);
    expect(addresses(linked(objects({ ...SOURCES, "ask.s": asking(...names) }), scatter(FILE)), ...names)).toEqual(
      Object.values(expected),
    );
  });

  it("lists what to copy and to zero in the region table", () => {
    const program = linked(
      objects({ ...SOURCES, "ask.s": asking("Region$$Table$$Base", "Region$$Table$$Limit") }),
      scatter(FILE),
    );
    const [base = 0, limit = 0] = addresses(program, "Region$$Table$$Base", "Region$$Table$$Limit");
    const words = [...new Uint32Array(toBinary(program.image).buffer.slice(base, limit))];
    const entries = [0, 4, 8, 12, 16]
      .map((at) => words.slice(at, at + 4))
      .filter(([, , copied, zeroed]) => copied + zeroed > 0);
    expect(entries).toEqual([
      [100, 0x40000000, 4, 0],
      [104, 0x30000000, 8, 32],
    ]);
  });

  it("lets overlays share an address, and shares .ANY out by room", () => {
    const file = `L 0 { A +0 8 { init.o (+RO) .ANY (+RO-DATA) } B 0x1000 { .ANY (+CONST) * (+RW +ZI) }
      ONE 0x2000 OVERLAY { * (Alpha) } TWO +0 OVERLAY { * (Beta) } }`;
    expect(addresses(linked(objects(SOURCES), scatter(file)), "consts", "alpha", "beta")).toEqual([
      0x1000, 0x2000, 0x2000,
    ]);
  });

  it.each([
    ["L 0 {\n R +0 8 { * (+RO, +RW, +ZI) } }", /^lab\.sct:2: Region R holds 8 bytes, and its sections need 48 more/],
    ["L 0 {\r\n#ifdef RAM\r\n R +0 { * (+RO, +RW, +ZI) }\r\n#endif\r\n}", /^lab\.sct:2: .*cannot use #ifdef/],
    ["L 0 { R +0 { * (+RO, +RW) } }", /^lab\.sct:1: No region takes section Zeros of lib\.o\. Add "\* \(\+ZI\)"/],
    ["L 0 { R +0 {\n * (+RO, +FRIST) } }", /^lab\.sct:2: .*Did you mean "FIRST"/],
    ["L 0 { R +0 {\n boot.o (Init, +FIRST) * (+RO +RW +ZI) } }", /^lab\.sct:2: No section matches boot\.o \(Init\)/],
  ])("explains a mistake (%#)", (file, expected) => {
    expect(complaints(objects(SOURCES), scatter(file))).toEqual([expect.stringMatching(expected)]);
  });
});
