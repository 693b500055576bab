import { describe, expect, it } from "vitest";
import { iicRig } from "../testing/iic-master";
import { expectReplay, MS, US, until } from "../testing/peripherals";

describe("the IIC controller", () => {
  it("takes nine periods of SCL for a byte, interrupts, and holds the bus until told", () => {
    const r = iicRig();
    r.start(0x50, 0xf0);
    r.took(27);
    const edges = r.signal("GPE14").changes.length;
    expect(Math.round(r.send(0) / US / 4)).toBe(Math.round((9 * 256) / 50 / 4));
    r.advance(MS);
    expect([r.took(27), r.took(27), r.read("IICSTAT"), r.level("GPE14")]).toEqual([true, false, 0xf0, 0]);
    expect(r.signal("GPE14").changes.length - edges).toBe(18);
  });

  it("shows no pending bit while its interrupt is off", () => {
    const r = iicRig();
    r.set({ IICCON: 0x8f, IICDS: 0xa0, IICSTAT: 0xf0 });
    r.advance(MS);
    expect([r.read("IICCON"), r.took(27)]).toEqual([0x8f, false]);
  });

  it("lets a repeated START replace a STOP that was written first", () => {
    const r = iicRig();
    r.start(0x50, 0xf0);
    r.write("IICSTAT", 0x90);
    r.start(0x50, 0xb0);
    expect(r.fittings.busLogs.iic?.slice().map(({ kind }) => kind)).toEqual(["start", "iic", "start", "iic"]);
  });

  it("gets no answer, and a finding, without its pins", () => {
    const r = iicRig();
    r.write("GPECON", 0);
    expect([r.store(0x50, []), r.findings()]).toEqual([false, ["pin-not-configured"]]);
  });
});

describe("the EEPROM", () => {
  it.each([
    ["mini2440", [0x50, 0x51, 0x52, 0x53]],
    ["tq2440", [0x50]],
  ])("of %s answers at %j", (board, addresses) => {
    const r = iicRig({ board });
    expect([0x4f, 0x50, 0x51, 0x52, 0x53, 0x54].filter((address) => r.store(address, []))).toEqual(addresses);
  });

  it("wraps a write within its page, and is silent for more than 1 ms after it but less than 2", () => {
    const r = iicRig();
    r.store(0x52, [0x1e, 1, 2, 3]);
    expect(Math.floor(until(r, () => r.store(0x52, []), 100 * US) / MS)).toBe(1);
    expect([r.fetch(0x52, 0x1e, 3), r.fetch(0x52, 0x10, 1), r.fetch(0x50, 0x10, 1)]).toEqual([
      [1, 2, 0xff],
      [3],
      [0xff],
    ]);
  });

  it("overwrites bytes, and reads on from its end to its start", () => {
    const r = iicRig();
    for (const byte of [0x0f, 0xf0]) {
      r.store(0x50, [0, byte]);
      r.advance(5 * MS);
    }
    expect(r.fetch(0x53, 0xff, 2)).toEqual([0xff, 0xf0]);
  });

  it("can be written by moving the pins by hand", () => {
    const r = iicRig();
    const lines = (scl: number, sda: number) => r.write("GPEDAT", (scl << 14) | (sda << 15));
    lines(1, 1);
    r.write("GPECON", 0x50000000);
    lines(1, 0);
    lines(0, 0);
    const acks = [0xa0, 0x07, 0x5a].map((byte) => {
      let level = 1;
      for (let bit = 8; bit >= 0; bit--) {
        const sda = (((byte << 1) | 1) >> bit) & 1;
        lines(0, sda);
        lines(1, sda);
        level = r.read("GPEDAT") >> 15;
        lines(0, sda);
      }
      return level;
    });
    for (const [scl, sda] of [
      [0, 0],
      [1, 0],
      [1, 1],
    ])
      lines(scl, sda);
    expect([acks, r.chip("eeprom").page(0)[7]]).toEqual([[0, 0, 0], 0x5a]);
  });

  it("goes back in time in the middle of a write", () => {
    const r = iicRig();
    r.start(0x50, 0xf0);
    r.send(4);
    r.send(0x11);
    expectReplay(r, () => [r.send(0x22), r.stop(), r.advance(6 * MS), r.fetch(0x50, 4, 3)]);
  });
});
