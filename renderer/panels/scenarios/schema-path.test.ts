import { expect, it } from "vitest";
import schema from "../../../schemas/scenario.schema.json";
import { formsAt, pathAt } from "./schema-path";

it.each([
  ["version: 1\n", [], false],
  ["steps:\n  - wait: 1s\n  - ", ["steps"], false],
  ["steps:\n  - at: 1s\n    expect:\n      # lamps\n      within: 1s\n      ", ["steps", "expect"], false],
  ['steps:\n  - expect: { serial: "a: {", pin: [{ name: A, ', ["steps", "expect", "pin"], false],
  ["steps:\n  - expect: { leds: { LED1: ", ["steps", "expect", "leds", "LED1"], true],
])("finds the keys that lead to the end of %j", (before, keys, inValue) => {
  expect(pathAt(before)).toEqual({ keys, inValue });
});

it("looks through lists, unions and records", () => {
  const keys = formsAt(schema, ["steps", "expect", "pin"]).flatMap((form) => Object.keys(form.properties ?? {}));
  expect(keys).toContain("frequency");
  expect(formsAt(schema, ["steps", "expect", "leds", "LED1"])[0].enum).toEqual(["on", "off"]);
});
