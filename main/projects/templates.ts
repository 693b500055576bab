import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { type Language, text, UserError } from "../../emulator/text";
import type { Template } from "../api/build";
import { LABS_FOLDER } from "../paths";
import { DOING, onDisk } from "../workspace/disk-errors";
import { checkName } from "../workspace/entries";
import { writeFiles } from "../write-files";
import { BuildError } from "./build-error";
import { chipHeader } from "./c/register-header";
import { readManifest } from "./lab";
import { LabFiles } from "./lab-files";
import type { Manifest } from "./manifest";
import { isC, MANIFEST_FILE } from "./names";

const COMMON = "common";
const STARTER = "starter/";
/** What a folder that looks empty may hold. */
const LITTER = /^(\..*|desktop\.ini|thumbs\.db)$/i;

/** A file of labs/common, or the register header named after a chip, such as `s3c2440.h`. */
function commonFile(name: string, language: Language): Uint8Array {
  const header = chipHeader(name, language);
  if (header) return header;
  const shared = new LabFiles(join(LABS_FOLDER, COMMON), { confined: true });
  const path = shared.find(name);
  if (path) return shared.bytes(path);
  throw new BuildError(text(`There is no common file "${name}".`, `没有名为“${name}”的公共文件。`), MANIFEST_FILE);
}

/** Lets a lab build although it lacks the common files that its manifest names. */
export function supplyCommonFiles(files: LabFiles, manifest: Manifest | null, language: Language = "en"): void {
  for (const name of manifest?.common ?? []) if (!files.find(name)) files.add(name, commonFile(name, language));
}

/** In the order of the course. */
export async function listTemplates(): Promise<Template[]> {
  const ids = readdirSync(LABS_FOLDER).filter((id) => existsSync(join(LABS_FOLDER, id, MANIFEST_FILE)));
  const found = await Promise.all(
    ids.map(async (id) => {
      const files = new LabFiles(join(LABS_FOLDER, id));
      const manifest = await readManifest(files);
      const template: Template = {
        id,
        title: manifest?.title ?? text(id, id),
        summary: manifest?.summary ?? text("", ""),
        language: files.paths.some(isC) ? "c" : "assembly",
        board: manifest?.board ?? null,
        hasStarter: files.paths.some((path) => path.startsWith(STARTER)),
      };
      return { template, order: manifest?.order ?? Number.MAX_SAFE_INTEGER };
    }),
  );
  return found.sort((a, b) => a.order - b.order).map(({ template }) => template);
}

function checkNewFolder(folder: string): void {
  if (!existsSync(folder)) checkName(basename(resolve(folder)));
  else if (!statSync(folder).isDirectory() || !readdirSync(folder).every((name) => LITTER.test(name))) {
    throw new UserError(text(`${folder} already exists and is not empty.`, `${folder} 已存在且不为空。`));
  }
}

/** Copies a template into a new or empty folder: the working solution, or with `starter` the exercise. */
export async function createLab(
  id: string,
  folder: string,
  options: { starter?: boolean; language?: Language } = {},
): Promise<void> {
  const templates = await listTemplates();
  const template = templates.find((each) => each.id === id);
  if (!template) {
    const ids = templates.map((each) => each.id).join(", ");
    throw new UserError(
      text(`There is no template "${id}". The templates are: ${ids}.`, `没有模板“${id}”。可选：${ids}。`),
    );
  }
  if (options.starter && !template.hasStarter) {
    throw new UserError(text(`The template "${id}" has no starter code.`, `模板“${id}”没有初始代码。`));
  }
  checkNewFolder(folder);
  const files = new LabFiles(join(LABS_FOLDER, id));
  supplyCommonFiles(files, await readManifest(files), options.language);
  const solution = files.paths.filter((path) => !path.startsWith(STARTER));
  const exercise = options.starter ? files.paths.filter((path) => path.startsWith(STARTER)) : [];
  const placeOf = (path: string): string => (exercise.includes(path) ? path.slice(STARTER.length) : path);
  const contents = [...solution, ...exercise].map((path) => [placeOf(path), files.bytes(path)]);
  onDisk(DOING.create, folder, () => writeFiles(folder, Object.fromEntries(contents)));
}
