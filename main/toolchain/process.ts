import { type ChildProcess, spawn } from "node:child_process";
import { mkdtemp, realpath, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { text, UserError } from "../../emulator/text";

export interface RunOptions {
  readonly cwd?: string;
  readonly env?: Readonly<Record<string, string | undefined>>;
  readonly seconds: number;
  readonly signal?: AbortSignal;
  readonly onLine?: (line: string) => void;
}

export interface RunResult {
  readonly ok: boolean;
  /** Standard output and standard error, as they came. */
  readonly output: string;
}

const MOST_OUTPUT = 8 << 20;
export const IS_WINDOWS = process.platform === "win32";

const running = new Set<ChildProcess>();

/** make and gcc both start programs of their own, which must end with them. */
function killTree({ pid }: ChildProcess): void {
  if (pid === undefined) return;
  try {
    if (IS_WINDOWS) spawn("taskkill", ["/pid", `${pid}`, "/t", "/f"], { windowsHide: true }).on("error", () => {});
    else process.kill(-pid, "SIGKILL");
  } catch {
    // It has just ended by itself.
  }
}

function killAll(): void {
  running.forEach(killTree);
}

/** Ctrl+C does not reach a process group of its own, so it is passed on. */
function interrupt(): void {
  killAll();
  if (process.listenerCount("SIGINT") === 0) process.kill(process.pid, "SIGINT");
}

function track(child: ChildProcess): () => void {
  if (running.size === 0) process.once("SIGINT", interrupt).once("exit", killAll);
  running.add(child);
  return () => {
    running.delete(child);
    if (running.size === 0) process.off("SIGINT", interrupt).off("exit", killAll);
  };
}

/** Runs a program without a shell, with its messages in English so that they can be read. */
export function runProgram(program: string, args: readonly string[], options: RunOptions): Promise<RunResult> {
  const { cwd, seconds, signal, onLine } = options;
  signal?.throwIfAborted();
  const env = { ...process.env, ...options.env, LC_ALL: "C", LANGUAGE: "en" };
  const child = spawn(program, args, {
    cwd,
    env,
    stdio: ["ignore", "pipe", "pipe"],
    detached: !IS_WINDOWS,
    windowsHide: true,
  });
  const untrack = track(child);
  const name = basename(program);
  return new Promise<RunResult>((resolve, reject) => {
    const stop = (reason: unknown): void => {
      killTree(child);
      finish();
      reject(reason);
    };
    const abort = (): void => stop(signal?.reason);
    const timer = setTimeout(
      () =>
        stop(
          new UserError(text(`${name} was stopped after ${seconds} s.`, `${name} 运行超过 ${seconds} 秒，已被终止。`)),
        ),
      seconds * 1000,
    );
    const finish = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
      untrack();
    };
    let output = "";
    const take = (lines: readonly string[]): void => {
      for (const line of lines) {
        output += `${line}\n`;
        onLine?.(line);
      }
    };
    for (const stream of [child.stdout, child.stderr]) {
      let rest = "";
      stream.setEncoding("utf8").on("data", (chunk: string) => {
        if (output.length + rest.length > MOST_OUTPUT) {
          return stop(
            new UserError(text(`${name} was stopped: it prints without end.`, `${name} 输出过多，已被终止。`)),
          );
        }
        const lines = (rest + chunk).split(/\r?\n/);
        rest = lines.pop() ?? "";
        take(lines);
      });
      stream.on("end", () => take(rest ? [rest] : []));
    }
    signal?.addEventListener("abort", abort);
    child.on("error", ({ message }) =>
      stop(new UserError(text(`${name} cannot be run: ${message}`, `无法运行 ${name}：${message}`))),
    );
    child.on("close", (status) => {
      finish();
      resolve({ ok: status === 0, output });
    });
  });
}

/** Gives `work` an empty folder, and removes it afterwards. */
export async function inScratchFolder<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = await realpath(await mkdtemp(join(tmpdir(), "steppingstone-")));
  try {
    return await work(folder);
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 }).catch(() => {});
  }
}
