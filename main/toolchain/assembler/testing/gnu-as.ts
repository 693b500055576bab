import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type ElfFile, readElf } from "../../../program/elf";
import type { TestOptions } from "./sources";

/** Runs `work` in a new folder that holds `files`. `run` starts a tool there and returns its output. */
export function inFolder<Result>(
  files: Readonly<Record<string, string | Uint8Array>>,
  work: (run: (tool: string, ...args: string[]) => string, folder: string) => Result,
): Result {
  const cwd = mkdtempSync(join(tmpdir(), "assembler-"));
  try {
    for (const [name, contents] of Object.entries(files)) writeFileSync(join(cwd, name), contents);
    return work(
      (tool, ...args) => execFileSync(tool, args, { cwd, encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 26 }),
      cwd,
    );
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

/** GNU's object for a source, which GCC preprocesses if its name ends in `.S`. */
export function gnuObject(
  text: string,
  { path = "test.s", files, architecture = "armv4t" }: TestOptions = {},
): Uint8Array {
  return inFolder({ ...files, [path]: `${text}\n` }, (run, folder) => {
    run("arm-none-eabi-gcc", "-c", `-march=${architecture}`, "-Wa,--no-warn", path, "-o", "gnu.o");
    return readFileSync(join(folder, "gnu.o"));
  });
}

export function gnuElf(text: string, options?: TestOptions): ElfFile {
  return readElf(gnuObject(text, options), "gnu.o");
}
