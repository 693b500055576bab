import { expect, it } from "vitest";
import { parseLiteral } from "./literal";

it.each([
  ["0x56000014", 0x56000014],
  ["&56000014", 0x56000014],
  ["0xFFul", 255],
  ["0b1010", 10],
  ["2_1010", 10],
  ["115200", 115200],
  ["1b", null],
  ["0x100000000", null],
])("reads %s as %s", (word, value) => {
  expect(parseLiteral(word)).toBe(value);
});
