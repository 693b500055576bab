import { describe, expect, it } from "vitest";
import { parseNumber, readField, withField } from "./numbers";

describe("typed numbers", () => {
  it.each([
    ["0x1F", 31],
    ["0b1010_0000", 160],
    ["010", 10],
    ["-1", 0xffffffff],
    ["-0", 0],
    ["4294967295", 0xffffffff],
    ["4294967296", null],
    ["-2147483649", null],
    ["1F", null],
    ["", null],
  ])("reads %j as %j", (typed, value) => {
    expect(parseNumber(typed)).toBe(value);
  });

  it("refuses a value too wide for its field", () => {
    expect([parseNumber("3", 2), parseNumber("4", 2)]).toEqual([3, null]);
  });
});

describe("fields", () => {
  it("are read and replaced at the top of a word, and as a whole word", () => {
    expect(withField(0x0000_00d3, { msb: 31, lsb: 28 }, 0xa)).toBe(0xa000_00d3);
    expect(readField(0xa000_00d3, { msb: 31, lsb: 28 })).toBe(0xa);
    expect(readField(0xffff_ffff, { msb: 31, lsb: 0 })).toBe(0xffff_ffff);
  });
});
