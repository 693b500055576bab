import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const MODE = { folder: 0o040755, device: 0o020600, program: 0o100755 };
const CONSOLE = [5, 1];

/** An archive that holds our init and the console that the kernel opens for it. */
export function buildInitramfs(): Uint8Array {
  return Buffer.concat([
    entry("dev", MODE.folder),
    entry("dev/console", MODE.device, undefined, CONSOLE),
    entry("init", MODE.program, compileInit()),
    entry("TRAILER!!!", 0),
  ]);
}

function compileInit(): Uint8Array {
  const folder = mkdtempSync(join(tmpdir(), "steppingstone-init-"));
  try {
    const [source, output] = [fileURLToPath(new URL("init.c", import.meta.url)), join(folder, "init")];
    const options = ["-mcpu=arm920t", "-O2", "-ffreestanding", "-nostartfiles", "-static", "-s"];
    execFileSync("arm-none-eabi-gcc", [...options, source, "-o", output]);
    return readFileSync(output);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** One file in cpio's `newc` format. */
function entry(name: string, mode: number, data: Uint8Array = new Uint8Array(), device = [0, 0]): Uint8Array {
  const fields = [0, mode, 0, 0, 1, 0, data.length, 0, 0, ...device, name.length + 1, 0];
  const header = `070701${fields.map((value) => value.toString(16).padStart(8, "0")).join("")}${name}\0`;
  const padded = (bytes: Uint8Array): Uint8Array => Buffer.concat([bytes], (bytes.length + 3) & ~3);
  return Buffer.concat([padded(Buffer.from(header)), padded(data)]);
}
