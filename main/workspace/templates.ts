import { cpSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type { Template } from "../api/workspace";
import { LABS_FOLDER } from "../paths";
import { parseManifest } from "../projects/manifest";

export async function listTemplates(): Promise<Template[]> {
  return readdirSync(LABS_FOLDER)
    .filter((id) => readdirSync(join(LABS_FOLDER, id)).includes("lab.json"))
    .map((id) => ({ id, ...parseManifest(readFileSync(join(LABS_FOLDER, id, "lab.json"), "utf8")) }) as Template);
}

export async function createLab(id: string, folder: string): Promise<void> {
  cpSync(join(LABS_FOLDER, id), folder, { recursive: true, force: false });
}
