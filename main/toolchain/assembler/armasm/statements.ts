import type { Line } from "../core/line";
import { PastedText } from "../core/pasted";

const NEEDS_CARE = /[;\x80-\uffff]/;
const QUOTED = /'(?:\\.|[^\\])'|\|[^\s|]+\|/y;

/** Drops comments, and joins each line that ends in a backslash to the next. */
export function armasmStatements(lines: readonly Line[]): Line[] {
  const statements: Line[] = [];
  let head: Line | null = null;
  for (const line of lines) {
    let statement = NEEDS_CARE.test(line.text) ? withoutComment(line) : line;
    if (head) statement = { ...head, text: head.text + statement.text, exact: false };
    const text = statement.text.trimEnd();
    head = text.endsWith("\\") ? { ...statement, text: text.slice(0, -1) } : null;
    if (!head && text !== "") statements.push(statement);
  }
  return head ? [...statements, head] : statements;
}

function withoutComment(line: Line): Line {
  const source = line.text;
  const pasted = new PastedText(line);
  let text = "";
  while (text.length < source.length) {
    const character = pasted.at(text.length);
    if (character === ";") break;
    QUOTED.lastIndex = text.length;
    if (character === '"') text += pasted.string(text.length);
    else text += (character === "'" || character === "|" ? QUOTED.exec(source)?.[0] : undefined) ?? character;
  }
  return { ...line, text, warning: pasted.warning() };
}
