import { expect, it } from "vitest";
import { expressionAt } from "./expression-at";

it.each([
  ["total += cou|nt;", "count"],
  ["x = list[i]->ne|xt->id;", "list[i]->next"],
  ["x = list[|i]->next;", "i"],
  ["a.b.|c = 1;", "a.b.c"],
  ["find(1)->i|d", null],
  ["0x1|F", null],
  ["a  |  b", null],
])("finds what is under the pointer in %s", (marked, expected) => {
  const line = marked.replace("|", "");
  const found = expressionAt(line, marked.indexOf("|"));
  expect(found && line.slice(found.from, found.to)).toBe(expected);
});
