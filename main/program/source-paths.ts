import { existsSync } from "node:fs";
import { posix } from "node:path";

const DRIVE = /^[a-z]:/i;

export function isAbsolute(path: string): boolean {
  return path.startsWith("/") || DRIVE.test(path);
}

/** Joins paths from any system with forward slashes. An absolute part starts afresh. */
export function joinPaths(...parts: string[]): string {
  const slashed = parts.map((part) => part.replaceAll("\\", "/"));
  const lastAbsolute = slashed.map(isAbsolute).lastIndexOf(true);
  return posix.join(...slashed.slice(Math.max(lastAbsolute, 0)));
}

/** Turns the paths in a program's debug information into the names by which the lab knows those files. */
export function labNames(paths: readonly string[], sourceRoots: readonly string[]): Map<string, string> {
  // A shadow copy may lie inside the lab, so the longest root is tried first.
  const roots = sourceRoots.map((root) => joinPaths(root, ".", "./")).sort((a, b) => b.length - a.length);
  const names = new Map(paths.map((path) => [path, withinRoots(path, roots)]));
  const builtElsewhere = [...names.values()].every(isAbsolute);
  if (builtElsewhere && sourceRoots.length > 0) {
    for (const path of names.keys()) names.set(path, tailInFolder(path, sourceRoots[0]) ?? path);
  }
  return names;
}

function withinRoots(path: string, roots: readonly string[]): string {
  const fold = (value: string): string => (DRIVE.test(path) ? value.toLowerCase() : value);
  const root = roots.find((candidate) => fold(path).startsWith(fold(candidate)));
  return root ? path.slice(root.length) : path;
}

/** The longest end of a path from another computer that names a file in `folder`. */
function tailInFolder(path: string, folder: string): string | undefined {
  const parts = path.split("/");
  return parts
    .slice(1)
    .map((_, index) => parts.slice(index + 1).join("/"))
    .find((tail) => !tail.startsWith("..") && existsSync(joinPaths(folder, tail)));
}

/** The one of `files` that a name means: itself, or else the only one that ends with it, in any case. */
export function matchFile(files: readonly string[], name: string): string | undefined {
  if (files.includes(name)) return name;
  const wanted = joinPaths(name).toLowerCase();
  const matches = files.filter((file) => {
    const lower = file.toLowerCase();
    return lower === wanted || (isAbsolute(file) && lower.endsWith(`/${wanted}`));
  });
  return matches.length === 1 ? matches[0] : undefined;
}
