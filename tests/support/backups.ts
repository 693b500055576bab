import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Ide } from "./ide";

/** The unsaved texts that have reached the disk. */
export function backedUp({ home }: Ide): string[] {
  return readdirSync(home, { recursive: true, encoding: "utf8" })
    .filter((path) => /backups.\w+\.json$/.test(path))
    .map((path) => JSON.parse(readFileSync(join(home, path), "utf8")).text);
}
