import { existsSync, readdirSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join, resolve } from "node:path";
import type { Folder } from "../api/workspace";
import { MANIFEST_FILE } from "../projects/names";
import { realPath } from "../real-path";
import { DOING, onDisk } from "./disk-errors";
import { compareNames, isHidden } from "./listing";
import { isFolder, type Workspace } from "./workspace";

const MAX_FOLDERS = 2000;

/** The folders in a folder of the host; by default, in the user's home. */
export function browse(asked: string | null): Folder {
  const path = resolve(asked ?? homedir());
  const names = onDisk(DOING.read, path, () => readdirSync(path, { withFileTypes: true }))
    .filter((each) => each.isDirectory() || (each.isSymbolicLink() && isFolder(join(path, each.name))))
    .map((each) => each.name)
    .filter((name) => !name.startsWith(".") && !isHidden(name))
    .sort(compareNames)
    .slice(0, MAX_FOLDERS);
  const parent = dirname(path);
  const folders = names.map((name) => ({ name, path: join(path, name) }));
  return parent === path
    ? { path, parent: null, folders: [...otherDrives(path), ...folders] }
    : { path, parent, folders };
}

/** Windows has no folder above its drives, so each one's top offers the others. */
function otherDrives(top: string): Folder["folders"] {
  const letters = process.platform === "win32" ? [..."CDEFGHIJKLMNOPQRSTUVWXYZ"] : [];
  const drives = letters.map((letter) => ({ name: `${letter}:`, path: `${letter}:\\` }));
  return drives.filter(({ path }) => path !== top.toUpperCase() && isFolder(path));
}

export function defaultLabParent(): string {
  const documents = join(homedir(), "Documents");
  return join(existsSync(documents) ? documents : homedir(), "Steppingstone");
}

/** The lab that a path means: a folder is one; a file's is the open lab, the nearest with a manifest, or its own folder. */
export function locate(path: string, open: Workspace | null): { folder: string; file: string | null } {
  if (isFolder(path) || !existsSync(path)) return { folder: path, file: null };
  const file = realPath(path);
  for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder)) {
    if (folder === open?.root || existsSync(join(folder, MANIFEST_FILE))) return { folder, file };
  }
  return { folder: dirname(file), file };
}
