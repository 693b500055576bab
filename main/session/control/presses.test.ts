import { expect, it } from "vitest";
import { Presses } from "./presses";

const key = (name: string, down: boolean) => ({ kind: "key", name, down }) as const;
const pen = (at: { x: number; y: number } | null) => ({ kind: "touch", at }) as const;

it("holds back a release until the press has lasted long enough, for each key by itself", () => {
  const presses = new Presses();
  expect(presses.waitFor(key("K1", true), 100, 0)).toBe(0);
  presses.waitFor(key("K2", true), 160, 0);
  expect(presses.waitFor(key("K1", false), 170, 50)).toBe(0);
  expect(presses.waitFor(key("K2", false), 170, 50)).toBe(40);
});

it("times the pen from where it came down, not from its last move", () => {
  const presses = new Presses();
  presses.waitFor(pen({ x: 1, y: 1 }), 100, 0);
  presses.waitFor(pen({ x: 2, y: 1 }), 130, 0);
  expect(presses.waitFor(pen(null), 140, 50)).toBe(10);
});

it("waits no longer than the shortest press after going back in time", () => {
  const presses = new Presses();
  presses.waitFor(key("K1", true), 9000, 0);
  expect(presses.waitFor(key("K1", false), 100, 50)).toBe(50);
});
