import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { MachineOptions } from "../../emulator/options";
import { buildTarget } from "../../main/projects/build";
import { powerOn } from "../../main/session/power-on";

const LABS = join(import.meta.dirname, "..", "..", "labs");

export function startOf(lab: string): string {
  return readFileSync(join(LABS, lab, "start.s"), "utf8");
}

/** Powers on a template whose start.s has been replaced by other text. */
export async function labWith(lab: string, source = startOf(lab), machine: Partial<MachineOptions> = {}) {
  const overlay = new Map([["start.s", new TextEncoder().encode(source)]]);
  const { built, diagnostics } = await buildTarget(join(LABS, lab), { overlay, machine });
  if (!built) throw new Error(JSON.stringify(diagnostics));
  return { ...powerOn(built), stops: [] };
}
