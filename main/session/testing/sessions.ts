import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { scratchFolder } from "../../../tests/support/scratch";
import { LABS_FOLDER } from "../../paths";
import { type BuildOptions, type Built, buildTarget } from "../../projects/build";
import { writeFiles } from "../recording/sources";
import { Session, type SessionOptions } from "../session";

export async function folderOf(files: Record<string, string | Uint8Array>): Promise<string> {
  const folder = scratchFolder();
  await writeFiles(Object.fromEntries(Object.entries(files).map(([name, each]) => [name, Buffer.from(each)])), folder);
  return folder;
}

/** Builds a template by its id, or files. */
export async function build(lab: string | Record<string, string>, options: BuildOptions = {}): Promise<Built> {
  const folder = typeof lab === "string" ? join(LABS_FOLDER, lab) : await folderOf(lab);
  const { built, diagnostics } = await buildTarget(folder, { cacheFolder: scratchFolder(), ...options });
  if (!built)
    throw new Error(diagnostics.map(({ file, line, message }) => `${file}:${line}: ${message.en}`).join("\n"));
  return built;
}

export function templateSource(id: string, file = "start.s"): string {
  return readFileSync(join(LABS_FOLDER, id, file), "utf8");
}

/** The number of the first line that holds a piece of text. */
export function lineOf(source: string, piece: string): number {
  const index = source.split("\n").findIndex((line) => line.includes(piece));
  if (index < 0) throw new Error(`No line has ${piece}`);
  return index + 1;
}

/** A session at full speed, and a way to give it a command and wait for the stop. */
export function open(built: Built, options?: SessionOptions) {
  const session = new Session(built, options);
  session.pacer.speed = null;
  onTestFinished(() => session.close());
  async function until(command: () => void) {
    const stopped = once(session, "stop");
    command();
    await stopped;
    const { core } = session.machine;
    return { ...session.reason, line: session.program.lineAt(session.linkAddress(core.pc))?.line };
  }
  async function runFor(ns: number): Promise<void> {
    const endNs = session.machine.timeNs + ns;
    const pauseAtEnd = () => session.machine.timeNs >= endNs && session.pause();
    session.pacer.limitNs = endNs;
    session.on("progress", pauseAtEnd);
    await until(() => session.run());
    session.off("progress", pauseAtEnd);
    session.pacer.limitNs = Number.POSITIVE_INFINITY;
  }
  return { session, core: session.machine.core, until, runFor };
}
