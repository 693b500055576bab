import { describe, expect, it } from "vitest";
import { findBoard } from "../../boards";
import { type Rig, rig } from "../../testing/rig";

const board = findBoard("mini2440");

describe.each([0, 4, 8, 23])("EINT%i", (n) => {
  const [pin, control] = n < 8 ? [`GPF${n}`, "GPFCON"] : [`GPG${n - 8}`, "GPGCON"];
  const pending = n < 4 ? "SRCPND" : "EINTPEND";
  const take = (r: Rig) => {
    const bit = (r.read(pending) >> n) & 1;
    r.write(pending, 1 << n);
    return bit;
  };

  // Pending at the start, after the fall, while low, after the rise and while high.
  it.each([
    ["low level", 0b000, [0, 1, 1, 1, 0]],
    ["high level", 0b001, [1, 1, 0, 1, 1]],
    ["falling edge", 0b010, [0, 1, 0, 0, 0]],
    ["falling edge", 0b011, [0, 1, 0, 0, 0]],
    ["rising edge", 0b100, [0, 0, 0, 1, 0]],
    ["rising edge", 0b101, [0, 0, 0, 1, 0]],
    ["both edges", 0b110, [0, 1, 0, 1, 0]],
    ["both edges", 0b111, [0, 1, 0, 1, 0]],
  ])("triggers on %s with code %i", (_name, code, expected) => {
    const r = rig(board);
    r.set({ [`EXTINT${n >> 3}`]: code << (4 * (n % 8)), [control]: 2 << (2 * (n < 8 ? n : n - 8)) });
    const seen = ([1, 0, 0, 1, 1] as const).map((level) => {
      r.input({ kind: "pin", name: pin, level });
      return take(r);
    });
    expect(seen).toEqual(expected);
  });
});

describe("ports", () => {
  it("read pins that are inputs or EINTs, and the latch of outputs", () => {
    const r = rig(board);
    r.set({ GPGCON: 0b01_00_10, GPGDAT: 0 });
    expect(r.read("GPGDAT") & 7).toBe(0b011);
    r.input({ kind: "key", name: "K1", down: true });
    r.input({ kind: "pin", name: "GPG2", level: 1 });
    expect(r.read("GPGDAT") & 7).toBe(0b010);
  });

  it("let a pin float at its last level when its pull-up is off", () => {
    const r = rig(board);
    r.write("GPJUP", 1);
    for (const name of ["GPJ0", "GPJ1"]) for (const level of [0, null] as const) r.input({ kind: "pin", name, level });
    expect(r.read("GPJDAT") & 3).toBe(0b10);
  });

  it("see no edge when a pin that is already low becomes an EINT", () => {
    const r = rig(board);
    r.input({ kind: "key", name: "K1", down: true });
    r.set({ EXTINT1: 0b110, GPGCON: 2 });
    expect(r.read("EINTPEND")).toBe(0);
  });

  it.each([
    ["mini2440", "GPB", 5, "GPG0"],
    ["jz2440", "GPF", 4, "GPF0"],
    ["tq2440", "GPB", 5, "GPF1"],
  ])("wire LED1 and K1 of %s", (id, port, bit, keyPin) => {
    const r = rig(findBoard(id));
    r.set({ [`${port}DAT`]: ~(1 << bit), [`${port}CON`]: 0x15 << (2 * bit) });
    r.input({ kind: "key", name: "K1", down: true });
    r.advance(10e6);
    expect(["LED1", "LED2", "K1", keyPin].map(r.level)).toEqual([1, 0, 1, 0]);
    expect(r.findings()).toEqual([]);
  });

  it.each(["mini2440", "jz2440", "tq2440"])("keep the Ethernet chip's interrupt of %s idle", (id) => {
    const r = rig(findBoard(id));
    r.set({ EXTINT0: 1 << 28, GPFCON: 2 << 14, EINTPEND: 1 << 7 });
    r.advance(1e6);
    expect([r.level("GPF7"), r.read("EINTPEND") & (1 << 7)]).toEqual([0, 0]);
  });

  it("let a key bounce for the time asked, and end where it was meant to", () => {
    const r = rig(board);
    r.input({ kind: "key", name: "K1", down: true, bounceNs: 5e6 });
    r.advance(20e6);
    const edges = r.changes("GPG0");
    expect(edges.length).toBeGreaterThan(2);
    expect([edges[0], edges.at(-1)]).toEqual([
      [0, 0],
      [5e6, 0],
    ]);
    expect(r.changes("K1")).toEqual([[0, 1]]);
  });
});

describe("pin-not-configured", () => {
  const findings = (id: string, values: Record<string, number>, key?: string) => {
    const r = rig(findBoard(id));
    r.set(values);
    if (key) r.input({ kind: "key", name: key, down: true });
    r.advance(10e6);
    return r.hardware.findings.all.map(({ id, message }) => `${id}: ${message.en}`);
  };

  it("is reported for an LED whose pin is no output", () => {
    expect(findings("mini2440", { GPBDAT: 0 })).toEqual([
      expect.stringMatching(/^pin-not.*LED1.*GPBCON\[11:10\] to 0b01/),
    ]);
    expect(findings("mini2440", { GPBCON: 1 << 10, GPBDAT: ~(1 << 6) })).toEqual([expect.stringContaining("LED2")]);
  });

  it("is not reported for a level set first, or for a write of the whole port", () => {
    expect(findings("mini2440", { GPBDAT: 0, GPBCON: 1 << 10 })).toEqual([]);
    expect(findings("jz2440", { GPFCON: 1 << 8, GPFDAT: 0 })).toEqual([]);
    expect(findings("jz2440", { GPFCON: 1 << 8, GPFDAT: 0x10 })).toEqual([]);
  });

  it("is reported for a key whose unmasked interrupt is not on its pin", () => {
    const masks = { EINTMASK: ~(1 << 8), INTMSK: ~(1 << 5) };
    expect(findings("mini2440", masks, "K1")).toEqual([expect.stringMatching(/^pin-not.*GPGCON\[1:0\] to 0b10/)]);
    expect(findings("mini2440", masks, "K2")).toEqual([]);
    expect(findings("mini2440", { ...masks, GPGCON: 2 }, "K1")).toEqual([]);
  });

  it("blames the write that unmasked the key, not a later one for another source", () => {
    const r = rig(findBoard("tq2440"));
    r.cpu.pc = 0x40;
    r.write("INTMSK", ~2);
    r.cpu.pc = 0x80;
    r.write("INTMSK", ~0x402);
    r.input({ kind: "key", name: "K1", down: true });
    r.advance(1e6);
    expect(r.hardware.findings.all).toMatchObject([{ id: "pin-not-configured", pc: 0x40 }]);
  });
});

it("a write of a port's levels is redundant only if it changes no bit and starts no check", () => {
  const GPBDAT = 0x56000014;
  const r = rig(board);
  const isRedundant = (value: number) => r.hardware.bus.find(GPBDAT)?.port?.isRedundant?.(GPBDAT, 4, value);
  r.set({ GPBDAT: 0x1c0 });
  expect(isRedundant(0x1c0)).toBe(false);
  r.set({ GPBCON: 0x55 << 10 });
  expect([0x1c0, 0xffff01c0, 0x1e0].map(isRedundant)).toEqual([true, true, false]);
  r.set({ CLKCON: 0xfffff0 & ~(1 << 13) });
  expect(isRedundant(0x1c0)).toBe(false);
});

it.each([
  ["watchdog", 0x1234, 0b101],
  ["button", 0, 0b001],
] as const)("a reset by the %s leaves GSTATUS3 at %i", (cause, scratch, flags) => {
  const r = rig(board);
  r.write("GSTATUS3", 0x1234);
  r.hardware.requestReset(cause);
  r.advance(1e6);
  expect([r.read("GSTATUS3"), r.read("GSTATUS2")]).toEqual([scratch, flags]);
});
