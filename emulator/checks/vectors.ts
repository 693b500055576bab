import type { ExceptionKind } from "../cpu/core";
import type { ExceptionEntry } from "../cpu/observer";
import { slotUsedAt } from "../devices/interrupts/vector";
import type { Machine } from "../machine";
import { hex, type Text, text } from "../text";
import { fixedTarget, instructionAt, leaves } from "./code";
import { EXCEPTION_NAMES } from "./exception-names";
import type { ProgramMap } from "./program-map";

const TABLE_SIZE = 0x20;
const MOST_JUMPS = 6;
const BLANK = [0, 0xffffffff];

/** `no-vector`: looks at the vector the first time that each exception is taken. */
export function checkVectors({ core, hardware }: Machine, map: ProgramMap): void {
  const state = hardware.parts.keep("vectors checked", { kinds: [] as ExceptionKind[] });

  function targetOf(address: number): number | null {
    const instruction = instructionAt(core, address, false);
    return instruction && leaves(instruction) ? fixedTarget(core, { address, instruction }) : null;
  }

  function isJump(address: number): boolean {
    const instruction = instructionAt(core, address, false);
    return instruction !== null && leaves(instruction);
  }

  function leadsNowhere(slot: number): Text | null {
    let address: number | null = slot;
    for (let jumps = 0; address !== null && jumps < MOST_JUMPS; jumps++) {
      // A prefetch abort tells of an unmapped address, and its handler may map it.
      const word = core.peek(address, 4) ?? (address === slot ? 0 : null);
      if (word !== null && BLANK.includes(word)) {
        return text(`there is no code at ${hex(address)}`, `${hex(address)} 处没有代码`);
      }
      const entry = slotUsedAt(core, address);
      if (entry !== null && core.peek(entry, 4) === 0) {
        return text(
          `its entry in the table of handlers, at ${hex(entry)}, is 0`,
          `处理程序表中位于 ${hex(entry)} 的表项为 0`,
        );
      }
      address = targetOf(address);
    }
    return null;
  }

  function problemWith({ kind, vector }: ExceptionEntry): Text | null {
    const offset = vector % TABLE_SIZE;
    // In `ram` boot the loader's table passes on to the program's own.
    const slot = targetOf(vector) === map.start + offset ? map.start + offset : vector;
    if (targetOf(slot) === slot) return text("it only jumps to itself", "它只是原地跳转");
    // The last handler of a table may start in its slot.
    const inPlace =
      isJump(slot - offset) && (kind === "fiq" ? isJump(slot - 4) || !core.wasExecuted(slot) : !core.wasExecuted(slot));
    const nowhere = leadsNowhere(slot);
    if (nowhere || isJump(slot) || inPlace) return nowhere;
    return text(
      `${hex(slot)} holds ordinary code of the program, not a jump`,
      `${hex(slot)} 处是程序的普通代码，而不是跳转指令`,
    );
  }

  core.observe({
    exception(entry) {
      if (state.kinds.includes(entry.kind)) return;
      state.kinds.push(entry.kind);
      const problem = problemWith(entry);
      if (!problem) return;
      const [name, vector] = [EXCEPTION_NAMES[entry.kind], hex(entry.vector, 2)];
      const describe = (): Text =>
        text(
          `${name.en} was taken here, but its vector at ${vector} leads to no handler: ${problem.en}. Start the program with a table of eight branches, and point this one at a handler.`,
          `这里发生了${name.zh}，但位于 ${vector} 的向量没有通向处理程序：${problem.zh}。请在程序开头放置由八条跳转指令组成的向量表，并让这一项跳转到处理程序。`,
        );
      hardware.report("no-vector", describe, entry.pc);
    },
  });
}
