import { describe, expect, it } from "vitest";
import { rig } from "../../testing/rig";
import { findBoard } from "..";

const board = findBoard("s3c4510b");
const IMAGE = new Uint8Array([1, 0, 0, 0, 2, 0, 0, 0]);
/** What U-Boot writes for its evaluation board. */
const REMAP = { EXTDBWTH: 0x3002, ROMCON0: 0x12040060, DRAMCON0: 0x08000380 };

describe("the system manager", () => {
  it("has only the flash after reset, and swaps it with SDRAM once REFEXTCON is written", () => {
    const r = rig(board, { boot: "nor" }, IMAGE);
    expect(r.read(4)).toBe(2);
    r.set(REMAP);
    expect(r.hardware.bus.peek(4, 4)).toBeNull();
    r.write("REFEXTCON", 0x9c218360);
    r.write(4, 77);
    expect([r.read(4), r.read(0x01000004), r.read(0x04000004), r.findings()]).toEqual([77, 2, 77, []]);
    expect(r.hardware.bus.peek(8 << 20, 4)).toBeNull();
  });

  it("loses what is written to SDRAM without refresh", () => {
    const r = rig(board, { boot: "nor" }, IMAGE);
    r.set({ ...REMAP, REFEXTCON: 0x8000 });
    r.write(0x100, 77);
    expect([r.read(0x100), r.findings()]).toEqual([0, ["sdram-not-initialised"]]);
  });

  it("moves the SRAM and the registers with SYSCFG", () => {
    const r = rig(board, { boot: "nor" });
    const nameAt = (address: number) => r.hardware.bus.find(address)?.name;
    expect(nameAt(0x03fe0000)).toBeUndefined();
    r.write("SYSCFG", 0xe7ffff80);
    expect([nameAt(0x03fe0ffc), nameAt(0x03fe1000)]).toEqual(["SRAM", undefined]);
    r.write("SYSCFG", 0xe700ffa0);
    expect([nameAt(0x03fe1ffc), nameAt(0x03ff4008), r.read(0x03004008)]).toEqual(["SRAM", undefined, 0x3fffff]);
  });
});

describe("the interrupt controller", () => {
  it("gives the offset of the highest priority, by a table that can be changed", () => {
    const r = rig(board);
    expect(r.read("INTOFFSET")).toBe(0x54);
    r.set({ INTPNDTST: (1 << 10) | 1, INTMSK: 1 << 21 });
    expect([r.read("INTOFFSET"), r.level("IRQ")]).toEqual([40, 0]);
    r.set({ INTPRI0: 0x03020114, INTPRI5: 0, INTMSK: 0 });
    expect([r.read("INTOFFSET"), r.read("INTPNDPRI"), r.level("IRQ")]).toEqual([0, (1 << 20) | (1 << 10), 1]);
    r.write("INTMOD", 1);
    expect([r.read("INTOSET_FIQ"), r.read("INTOSET_IRQ"), r.level("FIQ")]).toEqual([0, 40, 1]);
  });

  it("lets a handler serve requests in an order of its own", () => {
    const r = rig(board);
    r.set({ INTMSK: 0, INTPNDTST: 0b11 });
    for (const bit of [1, 2]) r.interrupt(() => r.write("INTPND", bit));
    expect([r.level("IRQ"), r.findings()]).toEqual([0, []]);
  });

  // Pending after the press, and after the release.
  it.each([
    [0b10000, [1, 1]],
    [0b10001, [0, 1]],
    [0b10010, [1, 0]],
    [0b10011, [1, 1]],
    [0b00011, [0, 0]],
  ])("sees K2 as IOPCON code %i says", (code, expected) => {
    const r = rig(board);
    r.write("IOPCON", code << 5);
    const seen = [true, false].map((down) => {
      r.write("INTPND", 2);
      r.input({ kind: "key", name: "K2", down });
      return r.read("INTPND") >> 1;
    });
    expect(seen).toEqual(expected);
  });
});

describe("timers and UARTs", () => {
  it("count TDATA + 1 clocks, and toggle TOUT", () => {
    const r = rig(board);
    r.set({ TDATA1: 99_999, TMOD: 0b111 << 3, IOPCON: 1 << 31 });
    r.advance(5e6);
    expect(r.changes("P17")).toEqual([
      [1_999_980, 0],
      [3_999_980, 1],
    ]);
    expect([r.read("INTPND"), r.read("TCNT1")]).toEqual([1 << 11, 49_999]);
  });

  it("send and receive at 19200 with CNT0 = 80", () => {
    const r = rig(board, { terminalBaud: 19200 });
    r.set({ UBRDIV0: 0x500, UTXBUF0: 0x41 });
    r.input({ kind: "serial", port: 0, bytes: [0x42] });
    r.advance(0.5e6);
    expect(r.read("USTAT0")).toBe(0x40);
    r.advance(0.03e6);
    expect([r.serial(), r.read("USTAT0"), r.read("URXBUF0"), r.read("USTAT0")]).toEqual(["A", 0xe0, 0x42, 0xc0]);
    expect([r.read("INTPND"), r.findings()]).toEqual([0b11 << 4, []]);
  });
});
