import { isolateHistory } from "@codemirror/commands";
import type { TransactionSpec } from "@codemirror/state";

export const RELOAD_EVENT = "reload";

/** Turns one text into another by replacing only the stretch that differs, so the cursor and marks around it stay. */
export function reloaded(old: string, next: string): TransactionSpec {
  const shortest = Math.min(old.length, next.length);
  let [from, tail] = [0, 0];
  while (from < shortest && old[from] === next[from]) from++;
  while (tail < shortest - from && old[old.length - 1 - tail] === next[next.length - 1 - tail]) tail++;
  return {
    changes: { from, to: old.length - tail, insert: next.slice(from, next.length - tail) },
    userEvent: RELOAD_EVENT,
    annotations: isolateHistory.of("full"),
  };
}
