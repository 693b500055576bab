import type { ExceptionKind } from "../cpu/core";
import type { ExceptionEntry } from "../cpu/observer";
import type { Machine } from "../machine";
import { hex, spaced, type Text, text } from "../text";
import { instructionAt, leaves } from "./code";
import { EXCEPTION_NAMES } from "./exception-names";
import { followVector, jumpTarget } from "./follow-vector";
import type { ProgramMap } from "./program-map";

const TABLE_SIZE = 0x20;

/** `no-vector`: looks at the vector the first time that each exception is taken. */
export function checkVectors({ core, hardware }: Machine, map: ProgramMap): void {
  const state = hardware.parts.keep("vectors checked", { kinds: [] as ExceptionKind[] });

  function isJump(address: number): boolean {
    const instruction = instructionAt(core, address, false);
    return instruction !== null && leaves(instruction);
  }

  /** A handler that is only `b .` is the usual way to stop, so a loop past the slot is no mistake. */
  function leadsNowhere(slot: number): Text | null {
    const { kind, address } = followVector(core, slot);
    const at = hex(address);
    // A prefetch abort tells of an unmapped handler, and its own handler may map it.
    if (kind === "blank" || (kind === "unmapped" && address === slot))
      return text(`there is no code at ${at}`, `${at} 处没有代码`);
    if (kind !== "empty-slot") return null;
    return text(`its entry in the table of handlers, at ${at}, is 0`, `处理程序表中位于 ${at} 的表项为 0`);
  }

  function problemWith({ kind, vector }: ExceptionEntry): Text | null {
    const offset = vector % TABLE_SIZE;
    // In `ram` boot the loader's table passes on to the program's own.
    const slot = jumpTarget(core, vector) === map.start + offset ? map.start + offset : vector;
    if (jumpTarget(core, slot) === slot) return text("it only jumps to itself", "它只是原地跳转");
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
          `${spaced("这里发生了", name.zh)}，但位于 ${vector} 的向量没有通向处理程序：${problem.zh}。请在程序开头放置由八条跳转指令组成的向量表，并让这一项跳转到处理程序。`,
        );
      hardware.report("no-vector", describe, entry.pc);
    },
  });
}
