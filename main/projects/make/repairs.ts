import { isAbsolute, posix, relative } from "node:path";
import { decodeText, encodeText } from "../../encoding";
import { useBuiltinVarargs } from "../../toolchain/c/old-c";
import { withSlashes } from "../lab-files";
import { folderOf, isC, isHeader, isSource } from "../names";
import type { Remedies } from "./remedies";
import { isMakeText, TOOL_PREFIX } from "./rewrite";
import type { Shadow } from "./shadow";

/** What earlier runs of make have shown the next one to need. */
export interface Lessons {
  readonly unknownOptions: string[];
  /** Relative to the lab. */
  readonly folders: string[];
  /** Tool prefixes that the Makefile puts together from variables. */
  readonly prefixes: string[];
  /** Added to every compilation. */
  readonly moreFlags: string[];
}

/** A line that make or a tool printed, and the folder that make was in, relative to the lab. */
export interface OutputLine {
  readonly text: string;
  readonly folder: string;
}

const MISSING =
  /No rule to make target [`'](.+?)'|cannot (?:find|open linker script file) ([^\s:]+)|(?:file not found|can't open):? ([^\s:]+)|([^\s:']+)'?: No such file/;
const UNWRITABLE =
  /(?:can't create|cannot open (?:output|map) file|opening dependency file|cannot create) (.+)\/[^\s:/]+: /;
const NOT_FOUND = /^\S*(?:make|sh)\S*: (?:.*: )?arm[\w+-]+: (?:(?:command )?not found|No such file)/i;
const UNKNOWN_OPTION = /unrecognized (?:command.line )?option [`'](-[\w=+,.-]+)'/;

/** From the step that changes least. */
const SMALLER_CODE = ["-fomit-frame-pointer", "-Os"];
const NO_ROOM = /overlaps section|region \S+ overflowed|cannot move location counter backwards/;

const endsWith = (path: string, tail: string): boolean => `/${path}`.toLowerCase().endsWith(`/${tail.toLowerCase()}`);

/** Brings back a file that was left out as stale or hidden, or gives a file the spelling that the Makefile uses. */
function supply(shadow: Shadow, written: string, folder: string, remedies: Remedies): boolean {
  const wanted = withSlashes(written.replace(/^-l(.*)/, "lib$1.a").replace(/^"|"$/g, "")).replace(/^(\.\.?\/)+/, "");
  const paths = [...shadow.contents.keys()];
  // For `start.o`, it is the source that make cannot find.
  const sources = wanted.endsWith(".o") ? [".c", ".S", ".s"].map((extension) => wanted.slice(0, -2) + extension) : [];
  for (const name of [wanted, ...sources]) {
    const path = paths.find((each) => endsWith(each, name) && (name === wanted || isSource(each)));
    const alias = path && path.slice(0, -name.length) + name;
    if (!path || !alias || shadow.contents.has(alias)) continue;
    shadow.contents.set(alias, shadow.contents.get(path) ?? new Uint8Array());
    remedies.note("name-case", path);
    return true;
  }
  const path = shadow.leftOut.find((each) => endsWith(each, wanted)) ?? shadow.files.find(written, folder);
  return path !== null && shadow.bringBack(path);
}

/** A folder in the wrong case fails without naming itself, as `-I` and `cd` do, so the Makefiles are searched. */
function respellFolders({ contents, makeText }: Shadow, remedies: Remedies): boolean {
  const words = new Set(makeText.replace(/\s-[IL]/g, " ").match(/[\w.+-]+/g));
  const spellings = new Map([...words].map((word) => [word.toLowerCase(), word]));
  const respell = (folder: string): string =>
    words.has(folder) ? folder : (spellings.get(folder.toLowerCase()) ?? folder);
  const before = contents.size;
  for (const [path, bytes] of [...contents]) {
    const alias = path.replace(/[^/]+(?=\/)/g, respell);
    if (contents.has(alias)) continue;
    contents.set(alias, bytes);
    remedies.note("name-case", folderOf(path));
  }
  return contents.size > before;
}

function replaceOwnVarargs(shadow: Shadow, remedies: Remedies): boolean {
  const mended = [...shadow.contents].filter(([path, bytes]) => {
    const before = isC(path) || isHeader(path) ? Buffer.from(bytes).toString() : "";
    if (!/typedef\s+char\s*\*\s*va_list/.test(before)) return false;
    shadow.contents.set(path, Buffer.from(useBuiltinVarargs(before)));
    remedies.note("varargs", path);
    return true;
  });
  return mended.length > 0;
}

/** A Makefile copied from a web page has spaces where its tabs were. */
function restoreTabs(shadow: Shadow, path: string, remedies: Remedies): boolean {
  const { text: before, ...format } = decodeText(shadow.contents.get(path) ?? new Uint8Array());
  let inRule = false;
  const lines = before.split("\n").map((line) => {
    if (/^[^\s#]/.test(line)) inRule = /^[^=]*:(?!=)/.test(line);
    return inRule ? line.replace(/^[ \u3000]\s*(?=\S)/, "\t") : line;
  });
  if (!isMakeText(path) || lines.join("\n") === before) return false;
  shadow.contents.set(path, encodeText(lines.join("\n"), format));
  remedies.note("tabs", path);
  return true;
}

function addNew(list: string[], item: string): boolean {
  return !list.includes(item) && list.push(item) > 0;
}

/** Makes the code smaller by one more step. False if there is none left. */
export function shrink(lessons: Lessons, remedies: Remedies): boolean {
  const flag = SMALLER_CODE.find((each) => addNew(lessons.moreFlags, each));
  if (flag) remedies.note("smaller", flag);
  return flag !== undefined;
}

/** Mends what a failed run tripped over, where that is no mistake in the code. False if there is nothing to try. */
export function repair(output: readonly OutputLine[], shadow: Shadow, lessons: Lessons, remedies: Remedies): boolean {
  if (output.some(({ text: line }) => NO_ROOM.test(line))) return shrink(lessons, remedies);
  const mend = ({ text: line, folder }: OutputLine): boolean => {
    const option = UNKNOWN_OPTION.exec(line)?.[1];
    if (option) return addNew(lessons.unknownOptions, option);
    if (line.includes("conflicting types for 'va_list'")) return replaceOwnVarargs(shadow, remedies);
    const prefix = NOT_FOUND.test(line) && line.match(TOOL_PREFIX)?.[0];
    if (prefix) return addNew(lessons.prefixes, prefix);
    const unwritable = UNWRITABLE.exec(line)?.[1];
    if (unwritable) {
      const path = isAbsolute(unwritable)
        ? withSlashes(relative(shadow.files.root, unwritable))
        : posix.join(folder, unwritable);
      if (!shadow.holds(path) || !addNew(lessons.folders, path)) return false;
      remedies.note("folder", path);
      return true;
    }
    const makefile = /^([^:]+):\d+: \*\*\* missing separator/.exec(line)?.[1];
    if (makefile) return restoreTabs(shadow, posix.join(folder, makefile), remedies);
    const missing = MISSING.exec(line)?.slice(1).find(Boolean);
    return missing !== undefined && supply(shadow, missing, folder, remedies);
  };
  const mended = output.filter(({ text: line }) => line.length < 1000).map(mend);
  return mended.includes(true) || respellFolders(shadow, remedies);
}
