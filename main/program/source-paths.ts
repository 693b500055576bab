import { readdirSync } from "node:fs";
import { join, posix } from "node:path";

const DRIVE = /^[a-z]:/i;
/** No lab is nested deeper. */
const MOST_FOLDERS = 64;

export function isAbsolute(path: string): boolean {
  return path.startsWith("/") || DRIVE.test(path);
}

/** Joins paths from any system with forward slashes. An absolute part starts afresh. */
export function joinPaths(...parts: string[]): string {
  const slashed = parts.map((part) => part.replaceAll("\\", "/"));
  const lastAbsolute = slashed.map(isAbsolute).lastIndexOf(true);
  return posix.join(...slashed.slice(Math.max(lastAbsolute, 0)));
}

/**
 * Turns the paths in a program's debug information into the names by which the lab knows those files.
 * The first of `sourceRoots` is the lab's folder on this computer, or empty if there is none.
 */
export function labNames(paths: readonly string[], sourceRoots: readonly string[]): Map<string, string> {
  const lab = new Folder(sourceRoots[0]);
  // One root may lie inside another, so the longest is tried first.
  const roots = sourceRoots.filter(Boolean).map((root) => partsOf(joinPaths(root)));
  roots.sort((a, b) => b.length - a.length);
  const inLab = (path: string): string | undefined => {
    const parts = partsOf(path);
    if (!isAbsolute(path)) return lab.find(parts);
    const root = roots.find((each) => each.length < parts.length && each.every((name, at) => means(parts[at], name)));
    const rest = root && parts.slice(root.length);
    return rest && (lab.find(rest) ?? rest.join("/"));
  };
  const found = [...new Set(paths)].map((path) => [path, inLab(path)] as const);
  const builtElsewhere = found.every(([, name]) => name === undefined);
  return new Map(found.map(([path, name]) => [path, (builtElsewhere ? lab.findByTail(partsOf(path)) : name) ?? path]));
}

function partsOf(path: string): string[] {
  return path.split("/").filter(Boolean);
}

/**
 * Whether a compiler that wrote a name meant the real one. On Windows it keeps the case that the source used, and
 * writes in the system's code page: GBK, which is sometimes valid UTF-8 too (学习 reads as ѧϰ), or "?" for what that lacks.
 */
function means(written: string, real: string): boolean {
  if (written === real || fold(written) === fold(real)) return true;
  const questioned = real.replace(/[^ -~]/g, "?");
  if (questioned === real) return false;
  return fold(written) === fold(questioned) || fold(new TextDecoder("gbk").decode(Buffer.from(written))) === fold(real);
}

/** A Mac stores accented names decomposed. */
function fold(name: string): string {
  return name.normalize().toLowerCase();
}

/** Gives the files of a folder their true spelling. */
class Folder {
  private readonly listings = new Map<string, string[]>();

  constructor(private readonly root: string | undefined) {}

  find(parts: readonly string[]): string | undefined {
    let path = "";
    for (const part of parts) {
      const names = this.namesIn(path);
      const name = names.includes(part) ? part : names.find((each) => means(part, each));
      if (name === undefined) return undefined;
      path = posix.join(path, name);
    }
    return path || undefined;
  }

  /** The longest end of a path from another computer that names a file here. */
  findByTail(parts: readonly string[]): string | undefined {
    return parts.length > 0 ? (this.find(parts) ?? this.findByTail(parts.slice(1).slice(-MOST_FOLDERS))) : undefined;
  }

  private namesIn(path: string): string[] {
    const names = this.listings.get(path) ?? (this.root ? listing(join(this.root, path)) : []);
    this.listings.set(path, names);
    return names;
  }
}

function listing(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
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
