import { once } from "node:events";
import { DEFAULT_OPTIONS, type MachineOptions } from "../../../../emulator/options";
import type { Built } from "../../../projects/build";
import { Session } from "../../session";

/** A session that runs as fast as it can. */
export function sessionOf(
  file: Uint8Array,
  sourceRoots: string[] = [],
  options: Partial<MachineOptions> = {},
): Session {
  const machine = { ...DEFAULT_OPTIONS, checks: false, ...options };
  const built: Built = { name: "lab.elf", file, base: 0, sourceRoots, machine, startup: [] };
  const session = new Session(built);
  session.pacer.speed = null;
  return session;
}

/** Runs to the line of `source` that holds a piece of text. */
export async function runToText(session: Session, file: string, source: string, piece: string): Promise<void> {
  const line = source.split("\n").findIndex((each) => each.includes(piece)) + 1;
  session.setBreakpoints("test", [{ id: "test", on: { kind: "line", file, line } }]);
  session.run();
  await once(session, "stop");
}
