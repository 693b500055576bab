import { describe, expect, it } from "vitest";
import { type Rig, rig } from "../../testing/rig";
import { findBoard } from "..";

const board = findBoard("s3c44b0x");
const [VECTORED, PLAIN] = [0b001, 0b101];

function raise(r: Rig, ...sources: string[]) {
  for (const source of sources) r.input({ kind: "inject", source });
}

/** Ends the service of the IRQ in I_ISPR, and gives its bit number. */
function serve(r: Rig) {
  const bit = r.read("I_ISPR");
  r.write("I_ISPC", bit);
  return Math.log2(bit);
}

function order(settings: Record<string, number>, sources: string[]) {
  const r = rig(board);
  raise(r, ...sources);
  r.set({ ...settings, INTCON: PLAIN, INTMSK: 0 });
  return sources.map(() => serve(r));
}

describe("the interrupt controller", () => {
  it("serves from bit 25 down after reset", () => {
    expect(order({}, board.interruptSources.slice(0, 26))).toEqual(Array.from({ length: 26 }, (_, n) => 25 - n));
  });

  it("follows the ranks of groups and of their first four members", () => {
    expect(order({ I_PMST: 0x1fe4 }, ["EINT0", "WDT", "TIMER0", "IIC", "RTC"])).toEqual([5, 13, 15, 25, 1]);
    expect(order({ I_PSLV: 0x1b1be41b }, ["TIMER0", "TIMER3", "TIMER4"])).toEqual([10, 13, 9]);
  });

  it("drops the one served to last in round robin", () => {
    const r = rig(board);
    r.set({ I_PMST: 0x171b, INTCON: PLAIN, INTMSK: 0 });
    raise(r, "EINT0");
    expect(r.read("I_CSLV") >>> 24).toBe(0b11_00_01_10);
  });

  it.each([
    ["EINT0", 0x20],
    ["EINT6", 0x30],
    ["UERR01", 0x54],
    ["TIMER5", 0x74],
    ["UTXD1", 0x94],
    ["RTC", 0xa0],
    ["ADC", 0xc0],
  ])("sends %s to its vector, in vectored mode only", (source, vector) => {
    const r = rig(board);
    r.set({ INTCON: VECTORED, INTMSK: 0 });
    raise(r, source);
    expect([r.system.units?.interrupts.suppliedVector, r.read("I_CMST") >> 8]).toEqual([vector, (vector - 0x20) / 4]);
    r.write("INTCON", PLAIN);
    expect(r.system.units?.interrupts.suppliedVector).toBeNull();
  });

  it("needs the global mask and INTCON open", () => {
    const r = rig(board);
    raise(r, "TIMER0");
    const irq = (values: Record<string, number>) => {
      r.set(values);
      return r.level("IRQ");
    };
    expect([irq({ INTMSK: 0 }), irq({ INTMSK: 1 << 26, INTCON: PLAIN }), irq({ INTMSK: 0 })]).toEqual([0, 0, 1]);
  });

  it.each([
    [VECTORED, 1],
    [PLAIN, 0],
  ])("with INTCON %i, masking a latched request leaves IRQ at %i", (INTCON, level) => {
    const r = rig(board);
    r.set({ INTCON, INTMSK: 0 });
    raise(r, "TIMER0");
    r.write("INTMSK", 1 << 13);
    expect(r.level("IRQ")).toBe(level);
  });

  it("explains a handler that writes INTPND instead of I_ISPC", () => {
    const r = rig(board);
    r.set({ INTCON: PLAIN, INTMSK: 0 });
    raise(r, "TIMER0");
    for (let entry = 0; entry < 2; entry++) r.interrupt(() => r.write("INTPND", 1 << 13));
    expect(r.hardware.findings.all.map(({ message }) => message.en)).toEqual([
      expect.stringContaining("0x00002000 to I_ISPC"),
    ]);
  });
});

describe("the other blocks", () => {
  it("take EINT4 to EINT7 in pin mode 11 through EXTINTPND", () => {
    const r = rig(board);
    r.set({ EXTINT: 0x22220000, PCONG: 0b11_10 << 8 });
    for (const name of ["K1", "K2"]) r.input({ kind: "key", name, down: true });
    expect([r.read("EXTINTPND"), r.read("INTPND")]).toEqual([0b10, 1 << 21]);
  });

  it("give timer 5 its own bits, and timers 0 to 3 a divider of 32", () => {
    const r = rig(board);
    r.set({ TCFG0: (29 << 16) | 59, TCFG1: 4, TCNTB0: 9, TCNTB5: 99, TCON: (0b010 << 24) | 2 });
    r.write("TCON", (0b101 << 24) | 9);
    r.advance(99_010);
    expect(r.read("INTPND")).toBe(1 << 8);
    expect(r.system.units?.timers.status()[0].periodNs).toBe(320_000);
  });

  it("have UART FIFOs of 16 bytes", () => {
    const r = rig(board);
    r.write("UFCON0", 1);
    for (const character of "Seventeen letters") r.write("UTXH0", character.charCodeAt(0));
    expect(r.read("UFSTAT0")).toBe(1 << 9);
    r.advance(2e6);
    expect([r.serial(), r.findings()]).toEqual(["Seventeen letters", []]);
  });

  it.each([
    ["s3cev40", 64e6, []],
    ["s3c44b0x", 80e6, ["clock-out-of-range"]],
  ])("make of PLLCON 0x38021 on %s %i Hz", (id, hz, findings) => {
    const r = rig(findBoard(id), { boot: "nor" });
    r.write("PLLCON", 0x38021);
    r.advance(1e6);
    expect([r.hardware.scheduler.coreClock.hz, r.findings()]).toEqual([hz, findings]);
  });

  it("stop every clock until an EINT, and go on without a reset", () => {
    const r = rig(board);
    r.set({ EXTINT: 0x20000, PCONG: 3 << 8, TCNTB0: 60000, TCON: 2 });
    r.set({ TCON: 1, CLKCON: 0x7ff9 });
    r.advance(1e6);
    r.input({ kind: "key", name: "K1", down: true });
    expect([r.changes("core stopped"), r.read("TCNTO0")]).toEqual([
      [
        [0, 1],
        [1e6, 0],
      ],
      60000,
    ]);
  });
});

describe("the S3CEV40", () => {
  it("scans its keypad by address lines", () => {
    const r = rig(findBoard("s3cev40"));
    r.input({ kind: "key", name: "KEY6", down: true });
    const rows = [0xfd, 0xfb, 0xf7, 0xef].map((row) => r.read(0x06000000 + row, 1) & 0xf);
    expect([rows, r.level("PG1")]).toEqual([[0xf, 0xd, 0xf, 0xf], 0]);
  });

  it("lights the segments whose bits are low", () => {
    const r = rig(findBoard("s3cev40"));
    r.write(0x02140000, 0x9f, 1);
    expect(r.level("DIGIT")).toBe(0b110);
  });
});
