import type { Text } from "../../../../emulator/text";
import type { Position } from "./line";
import { fail, replacing } from "./problem";

/** Enough for any real table of names; it bounds the time spent on one error. */
const MOST_CANDIDATES = 5000;

/** The candidate that differs from `word` only in case, or else by one slip of the fingers. */
export function nearest(word: string, candidates: Iterable<string>): string | undefined {
  const wanted = word.toLowerCase();
  let best: string | undefined;
  let tried = 0;
  for (const candidate of candidates) {
    if (++tried > MOST_CANDIDATES) break;
    if (Math.abs(candidate.length - word.length) > 1 || candidate === word) continue;
    const other = candidate.toLowerCase();
    if (other === wanted) return candidate;
    if (word.length < 3 || !oneSlipApart(wanted, other)) continue;
    if (sameLetters(wanted, other)) return candidate;
    best ??= candidate;
  }
  return best;
}

function sameLetters(a: string, b: string): boolean {
  return [...a].sort().join("") === [...b].sort().join("");
}

/** One letter changed, added or dropped, or two neighbours swapped. */
function oneSlipApart(a: string, b: string): boolean {
  let at = 0;
  while (at < a.length && a[at] === b[at]) at++;
  if (a.length > b.length) return a.slice(at + 1) === b.slice(at);
  if (a.length < b.length) return a.slice(at) === b.slice(at + 1);
  const swapped = a[at] === b[at + 1] && a[at + 1] === b[at];
  return a.slice(at + (swapped ? 2 : 1)) === b.slice(at + (swapped ? 2 : 1));
}

export function inCaseOf(model: string, word: string): string {
  return model === model.toUpperCase() ? word.toUpperCase() : word;
}

/** Fails with `cause`, followed by a guess at what was meant or, without one, by `advice`. */
export function failWithGuess(cause: Text, advice: Text, word: string, guess: string | undefined, at: Position): never {
  if (!guess) fail(`${cause.en} ${advice.en}`, `${cause.zh}${advice.zh}`, at);
  const edit = at.line.text.startsWith(word, at.index) ? replacing(at, word.length, guess) : undefined;
  fail(`${cause.en} Did you mean ${guess}?`, `${cause.zh}是不是想写 ${guess}？`, at, edit);
}
