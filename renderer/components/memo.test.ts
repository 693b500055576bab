import { expect, it } from "vitest";
import { sameValue } from "./memo";

it.each([
  [{ rows: [{ pc: 4, line: null }] }, { rows: [{ pc: 4, line: null }] }, true],
  [{ rows: [{ pc: 4 }] }, { rows: [{ pc: 8 }] }, false],
  [[1], [1, 2], false],
  [{ a: undefined }, { b: 1 }, false],
  [{ run: () => 1 }, { run: () => 1 }, false],
  [Uint8Array.of(1), Uint8Array.of(2), false],
  [new Map([[1, 2]]), new Map(), false],
])("compares the props %j and %j", (before, after, same) => {
  expect(sameValue(before, after)).toBe(same);
});
