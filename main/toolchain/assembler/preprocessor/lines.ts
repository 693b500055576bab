import type { Line } from "../core/line";
import type { Reporter } from "../core/reporter";
import { unclosedComment } from "../gnu/statements";

/** A quote that is never closed runs to the end of its line, as an apostrophe in an @ comment does. */
const STRING_OR_COMMENT = /"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'|\/\*|\/\/|'/g;

/** Joins lines that end in a backslash, and blanks C's comments without moving any column. */
export function logicalLines(lines: readonly Line[], reporter: Reporter): Line[] {
  const result: Line[] = [];
  let openComment: Line | null = null;
  let continued: Line | null = null;
  for (const line of spliced(lines)) {
    const blanked = blankComments(line.text, openComment !== null);
    openComment = blanked.open ? (openComment ?? line) : null;
    let whole: Line = blanked.text === line.text ? line : { ...line, text: blanked.text };
    if (continued) whole = { ...continued, text: `${continued.text} ${blanked.text.trim()}`, exact: false };
    // A directive goes on after a comment that spans lines.
    continued = blanked.open && /^\s*#\s*(?:define|if|elif)\b/.test(whole.text) ? whole : null;
    if (!continued) result.push(whole);
  }
  if (openComment) reporter.warning(unclosedComment(openComment));
  return result;
}

function* spliced(lines: readonly Line[]): Iterable<Line> {
  for (let index = 0; index < lines.length; index++) {
    const first = lines[index];
    let text = "";
    for (; index + 1 < lines.length && lines[index].text.trimEnd().endsWith("\\"); index++)
      text += lines[index].text.trimEnd().slice(0, -1);
    yield lines[index] === first ? first : { ...first, text: text + lines[index].text, exact: false };
  }
}

function blankComments(text: string, startsInComment: boolean): { text: string; open: boolean } {
  if (!startsInComment && !text.includes("/")) return { text, open: false };
  let result = "";
  for (let open = startsInComment; ; ) {
    if (open) {
      const end = text.indexOf("*/", result.length);
      if (end < 0) return { text: result.trimEnd(), open };
      result = result.padEnd(end + 2);
    }
    STRING_OR_COMMENT.lastIndex = result.length;
    const found = STRING_OR_COMMENT.exec(text);
    if (!found) return { text: result + text.slice(result.length), open: false };
    result += text.slice(result.length, found.index);
    if (found[0] === "//") return { text: result, open: false };
    open = found[0] === "/*";
    result += open ? "  " : found[0];
  }
}
