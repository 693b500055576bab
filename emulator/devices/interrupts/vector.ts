import type { Core } from "../../cpu/core";
import type { Machine } from "../../machine";
import { HIGH_VECTORS } from "../../mmu/control";
import { asText, hex, type Text, text } from "../../text";
import type { InterruptKind } from "./controller";
import type { Stage } from "./stage";

const OFFSETS = { irq: 0x18, fiq: 0x1c } as const;
const HIGH_BASE = 0xffff0000;
const CONTROL_REGISTER = "control";
const MOST_JUMPS = 6;
const PC_AHEAD = 8;
const BLANK = [0, 0xffffffff];

/**
 * How the vendor's start-up code jumps through a table of handlers in RAM, with the address of the slot after it:
 * sub sp, sp, #4; push {r0}; ldr r0, =slot; ldr r0, [r0]; str r0, [sp, #4]; pop {r0, pc}
 */
export const THROUGH_SLOT = [0xe24dd004, 0xe92d0001, 0xe59f0008, 0xe5900000, 0xe58d0004, 0xe8bd8001];
const SLOT_LOAD = 2;

/** True for `b label` and `ldr pc, [pc, #n]`, of which vector tables are made. */
export function isJump(word: number): boolean {
  return word >>> 24 === 0xea || (word & 0xff7ff000) >>> 0 === 0xe51ff000;
}

/** Follows the jumps from a vector to its handler. `supplied` is a vector that the interrupt controller gives. */
export function vectorStage({ core }: Machine, kind: InterruptKind, supplied: number | null): Stage {
  const high = core.registerNames.includes(CONTROL_REGISTER) && core.getRegister(CONTROL_REGISTER) & HIGH_VECTORS;
  const vector = supplied ?? (high ? HIGH_BASE : 0) + OFFSETS[kind];
  const stage = { name: hex(vector, vector > 0xff ? 8 : 2), role: text("Vector", "向量"), kind: "gate" } as const;
  const closed = (state: Text, problem: Text): Stage => ({ ...stage, state, closed: { problem } });
  let address = vector;
  for (let jumps = 0; jumps < MOST_JUMPS; jumps++) {
    const word = core.peek(address, 4);
    const at = hex(address);
    if (word === null || BLANK.includes(word)) {
      const problem = text(
        `The vector leads to ${at}, where there is no code. Put a jump to the handler at the vector.`,
        `向量指向 ${at}，但那里没有代码。请在向量处放一条跳转到处理程序的指令。`,
      );
      return closed(text("no code", "没有代码"), problem);
    }
    const slot = slotUsedAt(core, address);
    if (slot === null && !isJump(word)) break;
    const target = slot === null ? jumpTarget(core, address, word) : (core.peek(slot, 4) ?? 0);
    if (slot !== null && target === 0) {
      const problem = text(
        `The vector goes through the table of handlers, whose entry at ${hex(slot)} is 0. Store the handler's address there.`,
        `向量通过处理程序表跳转，但表中位于 ${hex(slot)} 的表项为 0。请把处理程序的地址写到那里。`,
      );
      return closed(text("no handler", "没有处理程序"), problem);
    }
    if (target === address) {
      const problem = text(
        `The vector ends at ${at} in a jump to itself. Make it jump to the handler.`,
        `向量最终停在 ${at} 的一条原地跳转指令上。请让它跳转到处理程序。`,
      );
      return { ...closed(text("loops for ever", "死循环"), problem), handler: address };
    }
    address = (target & ~3) >>> 0;
  }
  return { ...stage, state: asText(hex(address)), handler: address };
}

function jumpTarget(core: Core, address: number, word: number): number {
  if (word >>> 24 === 0xea) return (address + PC_AHEAD + ((word << 8) >> 6)) >>> 0;
  return literal(core, address, word);
}

function literal(core: Core, address: number, load: number): number {
  const offset = load & (1 << 23) ? load & 0xfff : -(load & 0xfff);
  return core.peek(((address + PC_AHEAD + offset) & ~3) >>> 0, 4) ?? 0;
}

export function slotUsedAt(core: Core, address: number): number | null {
  const words = THROUGH_SLOT.map((_, n) => core.peek((address + 4 * n) >>> 0, 4) ?? 0);
  const same = words.every((word, n) =>
    n === SLOT_LOAD ? word >>> 12 === THROUGH_SLOT[n] >>> 12 : word === THROUGH_SLOT[n],
  );
  return same ? (literal(core, address + 4 * SLOT_LOAD, words[SLOT_LOAD]) & ~3) >>> 0 : null;
}
