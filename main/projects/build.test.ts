import { mkdirSync, symlinkSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { labFolder, scratchFolder } from "../../tests/support/scratch";
import { describeWith } from "../../tests/support/tools";
import { writeOutputs } from "./export";
import { LIMITS } from "./limits";
import { parseManifest } from "./manifest";
import { createLab } from "./templates";
import { BOARD_H, buildLab, contentsOf, runLab, SHOW_R0, START_S } from "./testing/labs";

const lights = (value: string) => `.global _start\n_start: mov r0, #${value}\n${SHOW_R0}\n b .\n`;
const RAM_START = START_S.replace("4096", "0x34000000");

describe("a folder with no description", () => {
  it("puts the source with the entry first, and leaves out those that are included", async () => {
    const run = await runLab({
      "a.s": ".global value\nvalue: mov r0, #3\n bx lr",
      "inc/Show.s": SHOW_R0,
      "z 启动.ASM": iconv.encode('.global _start\r\n_start: bl value @ 取值\n.include "INC\\show.S"\r b .', "gbk"),
    });
    expect(run.lit).toBe(3);
  });

  it("offers each exercise with its own entry as a target", async () => {
    const files = { "ex1.s": lights("1"), "ex2.s": lights("2") };
    expect(await runLab(files)).toMatchObject({ lit: 1, targets: { all: ["ex1.s", "ex2.s"] } });
    expect((await runLab(files, { target: "ex2.s" })).lit).toBe(2);
    expect((await runLab(files, { at: "ex2.s" })).lit).toBe(2);
  });

  it("links sources whose labels only look like entries", async () => {
    const gnu = {
      "a.s": ".global f\nf:\nstart: mov r0, #9\n bx lr",
      "b.s": `.global _start\n_start: bl f\n${SHOW_R0}\n b .`,
    };
    expect((await runLab(gnu)).lit).toBe(9);
    const armasm = {
      "a.s": " AREA A, CODE\n ENTRY\n IMPORT go\n b go\n END",
      "b.s": ` AREA B, CODE\n ENTRY\n EXPORT go\ngo mov r0, #9\n${SHOW_R0}\n b .\n END`,
    };
    expect((await runLab(armasm)).lit).toBe(9);
  });

  it("lists the labs in a folder of many", async () => {
    const result = await buildLab({
      "10 key/Makefile": "",
      "10 key/lib/Makefile": "",
      "2 led/src/a.s": lights("1"),
      "ads/x/x.mcp": "",
    });
    expect(result.need).toBe("lab");
    expect(result.errors[0]).toContain("3 labs. Choose one:\n  2 led\n  10 key\n  ads/x");
  });

  it("runs an ELF file under any name, and a folder with only an image", async () => {
    const { built } = await buildLab({ "a.s": lights("4") });
    expect((await runLab({ led: built.file }, { at: "led" })).lit).toBe(4);
    expect((await runLab({ "Debug/led.axf": built.file, "led.bin": "stale" })).lit).toBe(4);
  });

  it("explains an empty folder, a missing source and a file past the limit", async () => {
    expect((await buildLab({ "notes.txt": "" })).errors[0]).toContain("holds no source, project or image");
    expect((await buildLab({ "a.cpp": "int a;" }, { at: "a.cpp" })).errors[0]).toContain("neither assembly, C");
    const manifest = '{"version": 1,\n"sources": ["gone.s"]}';
    expect((await buildLab({ "lab.json": manifest })).errors).toEqual([
      'lab.json:2: "gone.s" is listed here, but there is no such file.',
    ]);
    const folder = labFolder({ "big.s": "" });
    truncateSync(join(folder, "big.s"), LIMITS.sourceBytes + 1);
    expect((await buildLab(folder)).errors).toEqual(["big.s:0: This file is over the limit of 32 MB."]);
  });

  it("writes its outputs beside a build folder of the user's, and never reads them back", async () => {
    const folder = labFolder({ "a.s": lights("1"), "build/notes.txt": "mine" });
    const written = writeOutputs((await buildLab(folder)).built, folder);
    expect(written).toEqual(["lab.elf", "lab.bin"].map((name) => join(folder, "build-steppingstone", name)));
    writeFileSync(join(folder, "build-steppingstone", "stray.s"), "nonsense");
    expect((await runLab(folder)).lit).toBe(1);
  });
});

it("makes a lab in a folder that only looks empty, but not under a name that Windows refuses", async () => {
  const folder = labFolder({ "desktop.ini": "" });
  await expect(createLab("blink", join(folder, "what?"))).rejects.toThrow("cannot be a name");
  await createLab("blink", folder);
  expect((await buildLab(folder)).errors).toEqual([]);
});

describe("a confined build", () => {
  it("takes the teacher's manifest and files, and runs no Makefile", async () => {
    const files = {
      Makefile: "all:\n\tfalse",
      "lab.json": "broken",
      "a.S": `#include "n.h"\n${lights("N + M")}`,
      "n.h": "#define N 8",
    };
    const manifest = parseManifest('{"version": 1, "defines": {"M": 1}}');
    const overlay = new Map([["n.h", Buffer.from("#define N 2")]]);
    expect((await runLab(files, { confined: true, manifest, overlay })).lit).toBe(3);
  });

  it("reads nothing outside the folder, by path or by link", async () => {
    const folder = labFolder({
      "answer.inc": ".equ N, 1",
      "up/a.s": '.include "../answer.inc"',
      "linked/a.s": '.include "n.inc"',
    });
    symlinkSync(join(folder, "answer.inc"), join(folder, "linked/n.inc"));
    for (const at of ["up", "linked"]) {
      expect((await buildLab(folder, { at, confined: true })).errors).toEqual([expect.stringMatching(/^a.s:1: /)]);
    }
  });
});

describeWith(["arm-none-eabi-gcc"], "C", () => {
  const lab = (main: string | Uint8Array) => ({ "start.S": RAM_START, "board.h": BOARD_H, "main.c": main });

  it("has a template that prints over UART0", async () => {
    const folder = join(scratchFolder(), "new");
    await createLab("hello-c", folder);
    const run = await runLab(folder, { ms: 30, inputs: [[10, { kind: "serial", port: 0, bytes: [0x45] }]] });
    expect(run.serial).toBe("Hello from C on chip 32440001!\r\n'E' is 69, or 0x45\r\n");
    expect(run).toMatchObject({ lit: 5, findings: [], diagnostics: [] });
    await expect(createLab("hello-c", folder)).rejects.toThrow("is not empty");
  });

  it("keeps the lines of a source whose name and folder cannot be given to GCC", async () => {
    const main = '#include "board.h"\nvoid main(void) {\n show(1);\n}';
    const files = { "实验=1/start.S": RAM_START, "实验=1/board.h": BOARD_H, "实验=1/源 码/主.c": main };
    const { program } = await runLab(files, { at: "实验=1" });
    expect(program.addressesOf("源 码/主.c", 3)?.line).toBe(3);
    expect(program.files).toContain("源 码/主.c");
  });

  it("compiles again only what a change reaches, and leaves the folder as it is", async () => {
    const folder = labFolder({
      ...lab('#include "board.h"\nint n(void);\nvoid main(void) { show(n()); }'),
      "n.c": '#include "n.h"\nint n(void) { return N; }',
      "n.h": "#define N 1",
    });
    const userData = scratchFolder();
    await buildLab(folder, { userData });
    writeFileSync(join(folder, "n.h"), "#define N 7");
    const before = contentsOf(folder);
    const run = await runLab(folder, { userData });
    expect(run.lit).toBe(7);
    expect(run.log).toContain("main.c is up to date");
    expect(run.log).toContain("Compiling n.c");
    expect(contentsOf(folder)).toEqual(before);
  });

  it.each([
    ["gbk", "点亮发光二极管"],
    ["cp950", "點亮發光二極體成功"],
    ["cp932", "ランプを点灯する表"],
  ])("keeps the bytes of a %s literal, though the last may be a backslash", async (codec, words) => {
    const main = `#include "board.h"\nvoid main(void) { // ${words}\r\n send("${words}"); }`;
    const { machine } = await runLab(lab(iconv.encode(main, codec)));
    const log = machine.hardware.serial[0];
    expect(Buffer.from(log.slice(0, log.length))).toEqual(iconv.encode(words, codec));
  });

  it("names a pasted character, and its fix mends the line", async () => {
    const line = "\u00a0\u00a0send（“好，”）； /* （注释） */";
    const { diagnostics } = await buildLab(lab(`#include "board.h"\nvoid main(void) {\n${line}\n}`));
    const [{ message, fix }, ...others] = diagnostics.filter((each) => each.line === 3);
    expect(message.en).toContain("（ (U+FF08) only looks like (");
    expect(others).toEqual([]);
    const mended = line.slice(0, fix.column - 1) + fix.replacement + line.slice(fix.column - 1 + fix.length);
    expect(mended).toBe('\u00a0\u00a0send("好，"); /* （注释） */');
    expect((await runLab(lab(`#include "board.h"\nvoid main(void) {\n${mended}\n}`))).serial).toBe("好，");
  });

  it("runs a lone file with newlib, and Thumb files through veneers", async () => {
    const main = '#include <stdio.h>\nint half(int);\nint main(void) { printf("%d %g", half(9), 0.5); return 2; }';
    const manifest = '{"version": 1, "thumb": ["half.c"], "optimize": "2"}';
    const run = await runLab({
      "main.c": main,
      "half.c": "int two = 2; int half(int n) { return n / two; }",
      "lab.json": manifest,
    });
    expect(run).toMatchObject({ console: "4 0.5", exitCode: 2 });
    expect(run.program.contentAt(run.program.symbol("half").address)).toBe("thumb");
  });

  it.each([
    ['#include "OUTSIDE/secret.h"'],
    ['#define WHERE "OUTSIDE/secret.h"\n#include WHERE'],
    ['__asm__(".inc" "bin \\"OUTSIDE/secret.h\\"");'],
  ])("keeps a confined %s from reading outside", async (line) => {
    const outside = join(scratchFolder(), "teacher");
    mkdirSync(outside);
    writeFileSync(join(outside, "secret.h"), "#warning the answer\nint answer;\n");
    const source = `#include <stdint.h>\n${line.replace("OUTSIDE", outside)}\nvoid main(void) {}`;
    const { errors, warnings } = await buildLab(lab(source), { confined: true });
    expect(errors).toEqual([expect.stringContaining("outside the lab's folder")]);
    expect(warnings).toEqual([]);
  });

  it("lets a confined source use GCC's own headers", async () => {
    const source =
      '#include <stdint.h>\n#include <string.h>\n#include "board.h"\nvoid main(void) { show(strlen("abc")); }';
    expect((await runLab(lab(source), { confined: true })).lit).toBe(3);
  });
});
