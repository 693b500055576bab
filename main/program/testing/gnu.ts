import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll } from "vitest";

/** A temporary folder in which GNU's ARM tools run. It is removed when the enclosing tests end. */
export class GnuFolder {
  readonly path = realpathSync(mkdtempSync(join(tmpdir(), "steppingstone-gnu-")));

  constructor() {
    afterAll(() => rmSync(this.path, { recursive: true, force: true }));
  }

  write(name: string, contents: string | Uint8Array): string {
    writeFileSync(join(this.path, name), contents);
    return name;
  }

  read(name: string): Uint8Array {
    return new Uint8Array(readFileSync(join(this.path, name)));
  }

  /** `run("ld", …)` runs arm-none-eabi-ld, and throws if it fails. */
  run(tool: string, ...args: string[]): string {
    return execFileSync(`arm-none-eabi-${tool}`, args, { cwd: this.path, encoding: "utf8", stdio: "pipe" });
  }

  /** Compiles or assembles one source for the ARM920T. */
  object(name: string, source: string, ...flags: string[]): { name: string; bytes: Uint8Array } {
    const object = name.replace(/\.\w+$/, ".o");
    this.run("gcc", "-mcpu=arm920t", "-c", ...flags, this.write(name, source), "-o", object);
    return { name: object, bytes: this.read(object) };
  }

  /** One of GCC's or newlib's archives. */
  library(name: string, ...flags: string[]): { name: string; bytes: Uint8Array } {
    const path = this.run("gcc", "-mcpu=arm920t", ...flags, `-print-file-name=${name}`).trim();
    return { name: path, bytes: new Uint8Array(readFileSync(path)) };
  }
}
