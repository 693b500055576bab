import { expect, it } from "vitest";
import type { ElfFile } from "../../main/program/elf";
import {
  ARMV4T,
  ARMV5TE,
  linesFor,
  THUMB,
  THUMB_UNIFIED,
  THUMB_V5,
} from "../../main/toolchain/assembler/testing/forms";
import { gnuElf, gnuObject, inFolder } from "../../main/toolchain/assembler/testing/gnu-as";
import { C_PROGRAM } from "../../main/toolchain/assembler/testing/programs";
import { elfOf, objectOf, type TestOptions } from "../../main/toolchain/assembler/testing/sources";
import { summaryOf } from "../../main/toolchain/assembler/testing/summary";
import { describeWith } from "../support/tools";

/** Each line with its bytes, so that a difference names the instruction. */
function listing(elf: ElfFile, lines: string[]): string[] {
  const [{ bytes }] = elf.sections.filter(({ name }) => name === ".text");
  const starts = new Map(elf.symbols.map(({ name, value }) => [name, value]));
  return lines.map(
    (line, n) =>
      `${line} = ${Buffer.from(bytes.subarray(starts.get(`i${n}`), starts.get(`i${n + 1}`))).toString("hex")}`,
  );
}

function expectSameInstructions(header: string, lines: string[], options: TestOptions) {
  const source = `${header}\n${lines.map((line, n) => `i${n}: ${line}`).join("\n")}`;
  const [ours, theirs] = [elfOf(source, options), gnuElf(source, options)];
  const expected = listing(theirs, lines);
  const differences = listing(ours, lines).flatMap((line, n) =>
    line === expected[n] ? [] : `${line}, not ${expected[n].split(" = ")[1]}`,
  );
  expect(differences).toEqual([]);
  expect(summaryOf(ours)).toEqual(summaryOf(theirs));
}

describeWith(["arm-none-eabi-gcc"], "the assembler against GNU as", () => {
  for (const syntax of ["divided", "unified"]) {
    const unified = syntax === "unified";
    const thumb = (forms: string[]) => linesFor(forms, unified).map((line) => line.replace("(s)", unified ? "s" : ""));
    it(`encodes every ARMv4T form in ${syntax} syntax`, () => {
      expectSameInstructions(`.syntax ${syntax}`, linesFor(ARMV4T, unified), {});
    });
    it(`encodes every ARMv5TE form in ${syntax} syntax`, () => {
      expectSameInstructions(`.syntax ${syntax}`, linesFor(ARMV5TE, unified), { architecture: "armv5te" });
    });
    it(`encodes every Thumb form in ${syntax} syntax`, () => {
      expectSameInstructions(`.syntax ${syntax}; .thumb`, thumb(unified ? [...THUMB, ...THUMB_UNIFIED] : THUMB), {});
      expectSameInstructions(`.syntax ${syntax}; .thumb`, thumb(THUMB_V5), { architecture: "armv5te" });
    });
  }

  const builds = [
    ...["-O0", "-O1", "-O2", "-Os"].flatMap((level) => [`${level} -marm -g`, `${level} -mthumb -g`]),
    "-O2 -marm -march=armv5te -gdwarf-2 -ffunction-sections -fdata-sections -fcommon",
    "-O2 -mthumb -march=armv5te -funwind-tables",
    "-O0 -marm -funwind-tables",
    "-O3 -marm -fPIC",
  ];
  const DEBUG = [
    ".debug_info",
    ".debug_abbrev",
    ".debug_str",
    ".debug_loc",
    ".debug_loclists",
    ".debug_rnglists",
    ".debug_ranges",
    ".debug_aranges",
  ];

  it.each(builds)("assembles GCC's output for %s", (flags) => {
    const source = inFolder({ "p.c": C_PROGRAM }, (run) =>
      run("arm-none-eabi-gcc", ...flags.split(" "), "-w", "-S", "p.c", "-o", "-"),
    );
    expect(summaryOf(elfOf(source, { debug: false }), DEBUG)).toEqual(summaryOf(gnuElf(source), DEBUG));
    if (!flags.includes("-g")) return;
    const decoded = (object: Uint8Array) =>
      inFolder({ "p.o": object }, (run) => ({
        lines: run("arm-none-eabi-readelf", "--debug-dump=decodedline", "p.o").match(/^\S+ +\d+ .*$/gm),
        frames: run("arm-none-eabi-readelf", "--debug-dump=frames-interp", "p.o").replace(
          /^.* (?=FDE|CIE)|cie=\w+/gm,
          "",
        ),
      }));
    expect(decoded(objectOf(source))).toEqual(decoded(gnuObject(source)));
  });
});
