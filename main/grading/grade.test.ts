import { expect, it } from "vitest";
import { fullScore } from "./grade";

it("adds fractional points as a teacher would", () => {
  expect(fullScore({ scenarios: [{ points: 0.1 }, { points: 0.2 }] })).toBe(0.3);
});
