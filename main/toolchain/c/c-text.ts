import type { Text } from "../../../emulator/text";
import type { Diagnostic } from "../diagnostic";
import type { Source } from "../source";

const COMMENT_OR_LITERAL =
  /\/\*[\s\S]*?(?:\*\/|$)|\/\/[^\n]*(?:(?<=\\)\n[^\n]*)*|"[^"\\\n]*(?:\\[\s\S][^"\\\n]*)*"|'(?:\\.|[^'\\\n]){1,8}'/g;
const NOT_ASCII = /[^\0-\x7f]+/g;
/** Spaces that come with code pasted from a web page, and the end mark of DOS editors. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: Ctrl+Z is one of them.
const ODD_SPACE = /[\x1a\u00a0\u2002-\u200b\u3000\ufeff]/g;
const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "{": "}", "[": "]" };
const MOST_BRACKET_SPAN = 1 << 16;

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly replacement: string;
}

/** A literal with its bytes in octal. The second byte of a GBK, Big5 or Shift-JIS character may be a backslash. */
export function spellOutBytes(literal: string, encode: Source["encode"]): string {
  return literal.replace(NOT_ASCII, (run) =>
    [...encode(run)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join(""),
  );
}

/** Makes a source mean the same in any encoding: literals spell out their bytes, and comments turn to ASCII. */
function toAscii({ text: content, encode }: Source): string {
  const lines = content.replace(/\r\n?/g, "\n");
  const plain = lines.replace(COMMENT_OR_LITERAL, (found: string, at: number) => {
    if (found.startsWith("/")) return found.replace(NOT_ASCII, (run) => "?".repeat(run.length));
    const keeps = lines[at - 1] === "L" || /#\s*include\s*$/.test(lines.slice(Math.max(at - 20, 0), at));
    return keeps ? found : spellOutBytes(found, encode);
  });
  return plain.replace(ODD_SPACE, " ");
}

/** A C source being rewritten for GCC. Every edit keeps the lines where they are. */
export class CText {
  readonly path: string;
  readonly text: string;
  /** The text with comments and the insides of literals blanked, for patterns to match without being misled. */
  readonly code: string;
  readonly diagnostics: Diagnostic[] = [];
  private readonly edits: Edit[] = [];

  constructor(source: Source) {
    this.path = source.path;
    this.text = toAscii(source);
    this.code = this.text.replace(COMMENT_OR_LITERAL, (found) =>
      found.startsWith("/") ? " ".repeat(found.length) : found[0] + " ".repeat(found.length - 2) + found[0],
    );
  }

  matches(pattern: RegExp): RegExpExecArray[] {
    return [...this.code.matchAll(pattern)] as RegExpExecArray[];
  }

  /** The code just before a place, without the space at its end. */
  before(index: number, length = 200): string {
    return this.code.slice(Math.max(index - length, 0), index).trimEnd();
  }

  /** The index of the first thing that is not space, from a place on. */
  skipSpace(index: number): number {
    let at = index;
    while (at < this.code.length && /[\s\\]/.test(this.code[at])) at++;
    return at;
  }

  /** The index of the bracket that closes the one at a place, or -1. */
  closing(open: number): number {
    const [opener, closer] = [this.code[open], CLOSERS[this.code[open]]];
    const end = Math.min(this.code.length, open + MOST_BRACKET_SPAN);
    for (let at = open, depth = 0; closer && at < end; at++) {
      if (this.code[at] === opener) depth++;
      else if (this.code[at] === closer && --depth === 0) return at;
    }
    return -1;
  }

  /** Whether a place is on a preprocessor line, or on a line that continues one. */
  inDirective(index: number): boolean {
    let start = this.code.lastIndexOf("\n", index - 1);
    while (start > 0 && this.code[start - 1] === "\\") start = this.code.lastIndexOf("\n", start - 1);
    return /^[ \t]*#/.test(this.code.slice(start + 1, start + 200));
  }

  lineAt(index: number): number {
    return this.text.slice(0, index).split("\n").length;
  }

  /** An edit that overlaps an earlier place's is dropped. */
  replace(start: number, end: number, replacement: string): void {
    const lost = this.text.slice(start, end).split("\n").length - replacement.split("\n").length;
    const lineEnd = lost > 0 && this.inDirective(start) ? "\\\n" : "\n";
    this.edits.push({ start, end, replacement: replacement + lineEnd.repeat(Math.max(lost, 0)) });
  }

  insert(at: number, addition: string): void {
    this.replace(at, at, addition);
  }

  report(severity: Diagnostic["severity"], index: number, message: Text): void {
    const column = index - this.text.lastIndexOf("\n", index - 1);
    this.diagnostics.push({ severity, file: this.path, line: this.lineAt(index), column, message });
  }

  result(): string {
    let done = 0;
    let output = "";
    for (const { start, end, replacement } of this.edits.sort((a, b) => a.start - b.start || a.end - b.end)) {
      if (start < done) continue;
      output += this.text.slice(done, start) + replacement;
      done = end;
    }
    return output + this.text.slice(done);
  }
}
