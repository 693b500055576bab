import { describe, expect, it } from "vitest";
import { findBoard } from "../../boards";
import { type Rig, rig } from "../../testing/rig";

const board = findBoard("mini2440");

function raise(r: Rig, ...sources: string[]) {
  for (const source of sources) r.input({ kind: "inject", source });
}

/** Serves the winner as a handler should, and gives its INTOFFSET. */
function serve(r: Rig) {
  const offset = r.read("INTOFFSET");
  r.set({ SRCPND: 1 << offset, INTPND: 1 << offset });
  return offset;
}

function order(priority: number, sources: string[]) {
  const r = rig(board);
  r.write("PRIORITY", priority);
  raise(r, ...sources);
  r.write("INTMSK", 0);
  return sources.map(() => serve(r));
}

describe("arbitration", () => {
  const ARBITER_2 = ["TIMER0", "TIMER1", "TIMER2", "TIMER3", "TIMER4", "UART2"];
  const ONE_OF_EACH = ["EINT0", "TICK", "TIMER0", "LCD", "IIC", "RTC"];
  const OFFSETS = [0, 8, 10, 16, 27, 30];
  const ORDERS = [
    [0, [0, 1, 2, 3, 4, 5]],
    [1, [0, 2, 3, 4, 1, 5]],
    [2, [0, 3, 4, 1, 2, 5]],
    [3, [0, 4, 1, 2, 3, 5]],
  ] as const;

  it.each(ORDERS)("ARB_SEL %i orders a group as %j", (select, inputs) => {
    expect(order(select << 11, ARBITER_2)).toEqual(inputs.map((input) => 10 + input));
  });

  it.each(ORDERS)("ARB_SEL6 %i orders the groups as %j", (select, inputs) => {
    expect(order(select << 19, ONE_OF_EACH)).toEqual(inputs.map((input) => OFFSETS[input]));
  });

  it.each([
    ["TIMER0", 2],
    ["TIMER1", 1],
    ["TIMER2", 2],
    ["TIMER3", 3],
    ["TIMER4", 0],
    ["UART2", 2],
  ])("serving %s turns ARB_SEL2 from 2 into %i", (source, select) => {
    const r = rig(board);
    r.set({ PRIORITY: (2 << 11) | 4, INTMSK: 0 });
    raise(r, source);
    expect(r.read("PRIORITY")).toBe((select << 11) | 4);
  });

  it.each([
    ["take turns after reset", 0x7f, [0, 1, 2, 3, 0, 1]],
    ["starve the others without rotation", 0, [0, 0, 0, 0, 0, 0]],
  ])("EINT0 to EINT3, always asking, %s", (_name, priority, expected) => {
    const r = rig(board);
    raise(r, "EINT0", "EINT1", "EINT2", "EINT3");
    r.set({ PRIORITY: priority, INTMSK: 0 });
    const served = expected.map(() => {
      const offset = r.read("INTOFFSET");
      r.write("INTPND", 1 << offset);
      return offset;
    });
    expect(served).toEqual(expected);
  });

  it("holds its winner against a higher request and against masking", () => {
    const r = rig(board);
    r.write("INTMSK", 0);
    raise(r, "RTC", "EINT0");
    r.write("INTMSK", 1 << 30);
    expect([r.read("INTPND"), r.level("IRQ")]).toEqual([1 << 30, 1]);
    expect([serve(r), serve(r), r.level("IRQ")]).toEqual([30, 0, 0]);
  });
});

describe("pending bits", () => {
  it("are set whatever the masks say, and pass when unmasked", () => {
    const r = rig(board);
    raise(r, "RXD1");
    expect([r.read("SUBSRCPND"), r.read("SRCPND")]).toEqual([1 << 3, 0]);
    r.write("INTSUBMSK", 0);
    expect([r.read("SRCPND"), r.read("INTPND")]).toEqual([1 << 23, 0]);
    r.write("INTMSK", 0);
    expect([r.read("INTPND"), r.read("INTOFFSET"), r.level("IRQ")]).toEqual([1 << 23, 23, 1]);
  });

  it("take FIQ past the arbiters", () => {
    const r = rig(board);
    r.set({ INTMOD: 1 << 10, INTMSK: 0 });
    raise(r, "TIMER0");
    expect([r.level("FIQ"), r.level("IRQ"), r.read("INTPND"), r.findings()]).toEqual([1, 0, 0, []]);
    r.write("SRCPND", 1 << 10);
    expect(r.level("FIQ")).toBe(0);
  });

  it("report several FIQ sources", () => {
    const r = rig(board);
    r.write("INTMOD", 0x401);
    expect(r.hardware.findings.all).toMatchObject([
      { id: "several-fiq-sources", message: { en: expect.stringContaining("EINT0, TIMER0") } },
    ]);
  });

  it("are raised periodically until told to stop", () => {
    const r = rig(board);
    r.write("INTMSK", 0);
    r.input({ kind: "inject", source: "TICK", periodNs: 1e6 });
    for (let step = 0; step < 12; step++) {
      if (step === 5) r.input({ kind: "inject", source: "TICK", periodNs: 0 });
      serve(r);
      r.advance(0.5e6);
    }
    expect(r.changes("IRQ").flatMap(([ns, level]) => (level ? [ns] : []))).toEqual([0, 1e6, 2e6]);
  });
});

describe("a handler for EINT8", () => {
  const BITS = { EINTPEND: 1 << 8, SRCPND: 1 << 5, INTPND: 1 << 5 };
  const RETURN_AT = 0x200;

  /** Each write is made by the instruction at 4 × its place in the list. */
  function run(writes: (keyof typeof BITS)[], sources = ["EINT8"]) {
    const r = rig(board);
    r.set({ EINTMASK: 0, INTMSK: 0 });
    raise(r, ...sources);
    let entries = 0;
    for (; r.level("IRQ") && entries < 5; entries++) {
      const handler = () => {
        for (const [place, name] of writes.entries()) {
          r.cpu.pc = 4 * place;
          const pending = r.read(name);
          r.write(name, pending & -pending);
        }
      };
      r.interrupt(handler, "irq", RETURN_AT);
    }
    return {
      entries,
      findings: r.hardware.findings.all,
      log: r.system.units?.exceptions.slice(0),
      uncleared: r.system.units?.interrupts.uncleared("EINT8"),
    };
  }

  it("runs once if it clears from the source to the core", () => {
    expect(run(["EINTPEND", "SRCPND", "INTPND"])).toMatchObject({
      entries: 1,
      uncleared: null,
      findings: [],
      log: [{ source: "EINT8" }],
    });
  });

  it("may serve one sub-source at a time", () => {
    const log = [{ source: "EINT8" }, { source: "EINT11" }];
    expect(run(["EINTPEND", "SRCPND", "INTPND"], ["EINT8", "EINT11"])).toMatchObject({ findings: [], log });
  });

  it("may clear too early if it clears again", () => {
    expect(run(["SRCPND", "EINTPEND", "SRCPND", "INTPND"])).toMatchObject({ entries: 1, findings: [] });
  });

  it.each(Object.keys(BITS))("runs for ever if it forgets %s", (forgotten) => {
    const { entries, findings, uncleared } = run(
      (["EINTPEND", "SRCPND", "INTPND"] as const).filter((name) => name !== forgotten),
    );
    expect(entries).toBe(5);
    expect(findings).toMatchObject([{ id: "interrupt-not-cleared", pc: RETURN_AT }]);
    expect(findings[0].message.en).toContain(`set in ${forgotten},`);
    expect(uncleared?.en).toContain(`set in ${forgotten},`);
  });

  it.each([
    [["SRCPND", "INTPND", "EINTPEND"], 0],
    [["EINTPEND", "INTPND", "SRCPND"], 4],
  ] as const)("runs twice if it clears in the order %j", (writes, pc) => {
    expect(run([...writes])).toMatchObject({ entries: 2, findings: [{ id: "pending-cleared-in-wrong-order", pc }] });
  });

  it("is not to blame when a held key asks again", () => {
    const r = rig(board);
    r.set({ GPGCON: 2, EINTMASK: 0, INTMSK: 0 });
    r.input({ kind: "key", name: "K1", down: true });
    for (let entry = 0; entry < 3; entry++) r.interrupt(() => r.set(BITS));
    expect([r.level("IRQ"), r.findings()]).toEqual([1, []]);
  });
});

it("logs when a request was made, taken and finished", () => {
  const r = rig(board);
  r.write("INTMSK", 0);
  r.advance(1000);
  raise(r, "TIMER1");
  r.advance(500);
  r.interrupt(() => {
    expect(r.system.units?.exceptions.serving).toEqual(["TIMER1"]);
    r.advance(2000);
    serve(r);
  });
  const record = { kind: "irq", source: "TIMER1", raisedNs: 1000, enteredNs: 1500, returnedNs: 3500 };
  expect(r.system.units?.exceptions.slice(0)).toMatchObject([record]);
});

it("goes on serving a level request after a restore into another machine", () => {
  const [first, second] = [rig(board), rig(board)];
  first.set({ GPFCON: 2, EXTINT0: 0 });
  first.input({ kind: "pin", name: "GPF0", level: 0 });
  second.hardware.parts.restore(first.hardware.parts.save());
  second.write("SRCPND", 1);
  expect(second.read("SRCPND")).toBe(1);
});
