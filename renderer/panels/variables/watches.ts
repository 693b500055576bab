import { recall, remember, showPanel } from "../../frame";

export const WATCHES = "watches";
export const HEXADECIMAL = "variables.hexadecimal";
export const LONGEST_EXPRESSION = 1000;
const MOST_WATCHES = 200;

export function addWatch(expression: string): void {
  replaceWatch(null, expression);
  showPanel("variables");
}

/** `null` for `old` adds one, and an empty `next` removes one. */
export function replaceWatch(old: string | null, next: string): void {
  const all = recall<readonly string[]>(WATCHES, []);
  const wanted = next.trim().slice(0, LONGEST_EXPRESSION);
  const changed = old === null ? [...all, wanted] : all.map((each) => (each === old ? wanted : each));
  remember(WATCHES, [...new Set(changed.filter(Boolean))].slice(-MOST_WATCHES));
}
