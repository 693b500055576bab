import type { ViewUpdate } from "@codemirror/view";

/** The number that a line has after an edit; `null` if its text was deleted or replaced. */
export function movedLine({ startState, state, changes }: ViewUpdate, number: number): number | null {
  if (number < 1 || number > startState.doc.lines) return number;
  const line = startState.doc.line(number);
  const start = line.from + Math.max(0, line.text.search(/\S/));
  let replaced = false;
  changes.iterChangedRanges((from, to) => {
    replaced ||= from <= start && to >= line.to && (from < line.from || to > line.to);
  });
  return replaced ? null : state.doc.lineAt(changes.mapPos(start, 1)).number;
}
