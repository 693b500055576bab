import { asText } from "../../bus/description";
import type { Core } from "../../cpu/core";
import type { Machine } from "../../machine";
import { HIGH_VECTORS } from "../../mmu/control";
import { hex, type Text, text } from "../../text";
import type { InterruptKind } from "./controller";
import type { Stage } from "./stage";

const OFFSETS = { irq: 0x18, fiq: 0x1c } as const;
const HIGH_BASE = 0xffff0000;
const CONTROL_REGISTER = "control";
const MOST_JUMPS = 4;
const PC_AHEAD = 8;
const BLANK = [0, 0xffffffff];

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
    if (!isJump(word)) break;
    const target = jumpTarget(core, address, word);
    if (target === address) {
      const problem = text(
        `The vector ends at ${at} in a jump to itself. Make it jump to the handler.`,
        `向量最终停在 ${at} 的一条原地跳转指令上。请让它跳转到处理程序。`,
      );
      return { ...closed(text("loops for ever", "死循环"), problem), handler: address };
    }
    address = target;
  }
  return { ...stage, state: asText(hex(address)), handler: address };
}

function jumpTarget(core: Core, address: number, word: number): number {
  if (word >>> 24 === 0xea) return (address + PC_AHEAD + ((word << 8) >> 6)) >>> 0;
  const offset = word & (1 << 23) ? word & 0xfff : -(word & 0xfff);
  return ((core.peek(((address + PC_AHEAD + offset) & ~3) >>> 0, 4) ?? 0) & ~3) >>> 0;
}
