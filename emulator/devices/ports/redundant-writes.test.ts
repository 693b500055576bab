import { expect, it } from "vitest";
import { boardRig } from "../testing/peripherals";

const GPBDAT = 0x56000014;

it("a write of a port's levels is redundant only if it changes no bit and starts no check", () => {
  const r = boardRig();
  const isRedundant = (value: number) => r.hardware.bus.find(GPBDAT)?.port?.isRedundant?.(GPBDAT, 4, value);
  r.set({ GPBDAT: 0x1c0 });
  expect(isRedundant(0x1c0)).toBe(false);
  r.set({ GPBCON: 0x55 << 10 });
  expect([0x1c0, 0xffff01c0, 0x1e0].map(isRedundant)).toEqual([true, true, false]);
  r.set({ CLKCON: 0xfffff0 & ~(1 << 13) });
  expect(isRedundant(0x1c0)).toBe(false);
});
