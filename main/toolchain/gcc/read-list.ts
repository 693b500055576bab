import nativePaths, { type PlatformPath } from "node:path";

const NOT_ASCII = /[^\0-\x7f]/;

/** The files that a rule written by `-MD` depends on. */
function prerequisites(rule: string): string[] {
  const words = rule.replace(/\\\r?\n/g, " ").match(/(?:\\ |\S)+/g) ?? [];
  return words.slice(1).map((word) => word.replace(/\\([ #:])/g, "$1"));
}

/** Whether a compilation in `folder`, by the rules it wrote, read a file that is neither there nor a header of GCC's. */
export function readsOutside(
  rules: readonly string[],
  folder: string,
  gcc: string,
  { dirname, resolve, sep }: PlatformPath = nativePaths,
): boolean {
  // On Windows GCC gives its own folder in lower case, and in a code page that cannot be told for certain.
  const loosely = (part: string): string => (NOT_ASCII.test(part) ? "?" : part.toLowerCase());
  const fold = (path: string): string => (sep === "/" ? path : path.split(sep).map(loosely).join("/"));
  const home = fold(dirname(dirname(gcc))).replace(/\/?$/, "/");
  const isHeaderOfGcc = (path: string): boolean => path.startsWith(home) && /\/include(-fixed)?\/.*\.h$/.test(path);
  return rules
    .flatMap(prerequisites)
    .map((name) => resolve(folder, name))
    .some((path) => !path.startsWith(folder + sep) && !isHeaderOfGcc(fold(path)));
}
