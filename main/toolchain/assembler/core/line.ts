import type { Source } from "../../source";
import { checkLimit, LIMITS } from "./limits";
import type { Problem } from "./problem";

/** One statement, or a whole line before it is split into statements. */
export interface Line {
  readonly source: Source;
  /** The source's path, unless a line marker names another. */
  readonly file: string;
  readonly number: number;
  readonly text: string;
  /** The column at which `text` starts, from 0. */
  readonly offset: number;
  /** False once substitution has changed the text, so that its columns are no longer the file's. */
  readonly exact: boolean;
  /** Set on the lines of a macro's expansion. */
  readonly call: MacroCall | null;
  /** Reported if the line is assembled. */
  readonly warning: Problem | null;
}

export interface MacroCall {
  readonly name: string;
  /** The statement outside all macros that led here. */
  readonly origin: Line;
}

export interface Position {
  readonly line: Line;
  /** An index into the line's text. */
  readonly index: number;
}

/** Control-Z ends a DOS text file. */
const END_OF_FILE = "\x1a";

export function linesOf(source: Source): Line[] {
  checkLimit("fileCharacters", source.text.length);
  const lines = source.text.split(END_OF_FILE, 1)[0].split(/\r\n|\r|\n/, LIMITS.statements + 1);
  checkLimit("statements", lines.length);
  return lines.map((text, index) => lineAt(source, index + 1, text));
}

export function lineAt(source: Source, number: number, text: string): Line {
  return { source, file: source.path, number, text, offset: 0, exact: true, call: null, warning: null };
}

/** The line with other text, whose columns no longer match the file's. */
export function rewritten(line: Line, text: string, call = line.call): Line {
  if (text === line.text) return call === line.call ? line : { ...line, call };
  checkLimit("lineCharacters", text.length);
  return { ...line, text, call, exact: false };
}

export function startOf(line: Line): Position {
  return { line, index: Math.max(0, line.text.search(/\S/)) };
}

export function callOf(name: string, line: Line): MacroCall {
  return { name, origin: line.call?.origin ?? line };
}
