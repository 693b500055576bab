import { readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { decodeText } from "../../encoding";
import { type BuildCache, fingerprint } from "../cache";
import { IS_WINDOWS } from "../environment";
import { inScratchFolder, runProgram } from "../process";
import type { Gcc } from "./find";
import { readsOutside } from "./read-list";

export interface CompileJob {
  /** The source and the headers it needs, under plain file names. */
  readonly files: ReadonlyMap<string, string>;
  readonly main: string;
  readonly flags: readonly string[];
  /** The folder that the debug information names. */
  readonly directory: string;
  /** For a source that is not trusted: caps memory, and fails if it reads anything but `files` and GCC's own headers. */
  readonly confined?: boolean;
}

export interface Compiled {
  readonly object: Uint8Array | null;
  readonly output: string;
  /** Whether it came from the cache. */
  readonly reused: boolean;
  /** Set if a confined source reached outside. */
  readonly escaped?: boolean;
}

const SECONDS = { usual: 300, confined: 20 };
const CONFINED_KILOBYTES = 1 << 20;
const OBJECT = "output.o";
const READ_LISTS = ["compiler.d", "assembler.d"];
const PLAIN_MESSAGES = ["-fdiagnostics-color=never", "-fno-diagnostics-show-caret", "-fmax-errors=100"];

/**
 * Whether an option can put a path into the debug information. On Windows, arguments reach GCC in the system's
 * code page, and everywhere `=` ends the first half of the option.
 */
export function isMappable(path: string): boolean {
  return /^[ -<>-~]*$/.test(path);
}

async function hasEscaped(gcc: Gcc, folder: string): Promise<boolean> {
  const lists = await Promise.all(READ_LISTS.map((name) => readFile(join(folder, name)).catch(() => Buffer.of())));
  return readsOutside(
    lists.map((list) => decodeText(list).text),
    folder,
    gcc.path,
  );
}

/** Compiles in a folder of its own, so that nothing is written beside the user's files. */
export async function compile(
  gcc: Gcc,
  job: CompileJob,
  cache: BuildCache | null,
  signal?: AbortSignal,
): Promise<Compiled> {
  const { files, main, flags, directory, confined } = job;
  const key = fingerprint([gcc.path, gcc.version, directory, `${confined}`, ...flags, ...[...files].flat()]);
  const known = await cache?.get<Compiled>(key);
  if (known) return { ...known, reused: true };
  const compiled = await inScratchFolder(async (folder): Promise<Compiled> => {
    await Promise.all([...files].map(([name, content]) => writeFile(join(folder, name), content)));
    const watch = confined ? ["-MD", "-MF", READ_LISTS[0], `-Wa,--MD,${READ_LISTS[1]}`] : [];
    const args = [
      `-fdebug-prefix-map=${folder}=${isMappable(directory) ? directory : "."}`,
      ...flags,
      ...PLAIN_MESSAGES,
      ...watch,
      "-pipe",
      "-c",
      main,
      "-o",
      OBJECT,
    ];
    const options = { cwd: folder, seconds: confined ? SECONDS.confined : SECONDS.usual, signal };
    const capped = ["-c", `ulimit -v ${CONFINED_KILOBYTES} 2>/dev/null; exec "$@"`, "sh", gcc.path, ...args];
    const { ok, output } = await (confined && !IS_WINDOWS
      ? runProgram("/bin/sh", capped, options)
      : runProgram(gcc.path, args, options));
    if (confined && (await hasEscaped(gcc, folder))) return { object: null, output: "", reused: false, escaped: true };
    return { object: ok ? await readFile(join(folder, OBJECT)).catch(() => null) : null, output, reused: false };
  });
  if (compiled.object) await cache?.put(key, compiled);
  return compiled;
}
