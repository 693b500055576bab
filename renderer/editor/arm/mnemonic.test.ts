import { expect, it } from "vitest";
import { VOCABULARY } from "../../../main/toolchain/assembler/testing/vocabulary";
import { DIRECTIVES } from "./directives";
import { parseMnemonic } from "./mnemonic";

it.each([
  ["bls", "b", "", "ls"],
  ["bleq", "bl", "", "eq"],
  ["BICS", "bic", "s", ""],
  ["ldrneb", "ldr", "b", "ne"],
  ["ldrbne", "ldr", "b", "ne"],
  ["ldrhi", "ldr", "", "hi"],
  ["ldrhs", "ldr", "", "hs"],
  ["ldmeqfd", "ldm", "fd", "eq"],
])("reads %s as %s with the suffix '%s' and the condition '%s'", (word, name, suffix, condition) => {
  expect(parseMnemonic(word)).toMatchObject({ name, suffix, condition });
});

it("has help for every instruction that the assembler knows", () => {
  expect(VOCABULARY.instructions.map(({ name }) => name).filter((name) => !parseMnemonic(name))).toEqual([]);
});

it("offers no directive that the assembler lacks", () => {
  const known = [...VOCABULARY.gnuDirectives, ...VOCABULARY.armasmDirectives].map((name) => name.toLowerCase());
  expect([...DIRECTIVES.keys()].filter((name) => !known.includes(name.toLowerCase()))).toEqual([]);
});
