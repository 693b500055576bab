import { describe, expect, it } from "vitest";
import { fieldMask } from "../bus/description";
import { rig } from "../testing/rig";
import { BOARDS } from ".";

describe.each(BOARDS.filter(({ soc }) => soc))("$id", (board) => {
  const registers = board.blocks.flatMap((block) => block.registers.map((each) => ({ ...each, block })));

  it("describes each register once, inside its block, with fields that do not overlap", () => {
    expect(new Set(registers.map(({ name }) => name)).size).toBe(registers.length);
    for (const { name, offset, fields, block } of registers) {
      expect(offset, name).toBeLessThan(block.size);
      expect(new Set(fields.map((each) => each.name)).size, name).toBe(fields.length);
      let used = 0;
      for (const each of fields) {
        expect(used & fieldMask(each), `${name}.${each.name}`).toBe(0);
        used |= fieldMask(each);
      }
    }
  });

  it.each(board.bootModes)("starts from %s with dark lamps, no request and no finding", (boot) => {
    const { advance, level, findings } = rig(board, { boot });
    advance(20e6);
    expect(board.leds.map(({ name }) => level(name))).not.toContain(1);
    expect([level("IRQ"), level("FIQ")]).toEqual([0, 0]);
    expect(findings()).toEqual([]);
  });

  it("changes nothing by being looked at", () => {
    const { hardware, system } = rig(board);
    const before = hardware.parts.save();
    for (const { block, offset } of registers) expect(hardware.bus.peek(block.base + offset, 4)).not.toBeNull();
    for (const source of board.interruptSources) expect(system.units?.interrupts.path(source).stages).not.toEqual([]);
    system.units?.clocks.tree();
    system.units?.timers.status();
    expect(hardware.parts.save()).toEqual(before);
  });

  it("raises each source by name", () => {
    const { input, system } = rig(board);
    for (const source of board.interruptSources) {
      input({ kind: "inject", source });
      expect(system.units?.interrupts.isPending(source), source).toBe(true);
    }
  });
});
