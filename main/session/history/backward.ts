import type { Watchpoint } from "../../../emulator/cpu/core";
import { decodeArm } from "../../../emulator/cpu/decode/arm";
import { ALWAYS, type Instruction, LR, PC, SP } from "../../../emulator/cpu/decode/instruction";
import { decodeThumb } from "../../../emulator/cpu/decode/thumb";
import { CONDITION_TABLE, modeName, THUMB } from "../../../emulator/cpu/registers";
import type { SourceLine } from "../../api/common";
import type { StopReason } from "../../api/session";
import type { Activity } from "../control/activity";
import { type Breakpoints, watchpointOn } from "../control/breakpoints";
import { sameLine } from "../control/stepping";
import type { Relocation } from "../relocation";
import type { Target } from "../target";
import type { Travel } from "./travel";

const REGISTER = /^\$?(?:r(\d|1[0-5])|(sp|lr|pc))(?:_(usr|fiq|irq|svc|abt|und))?$/i;
const ALIASES: Readonly<Record<string, number>> = { sp: SP, lr: LR, pc: PC };
const FIRST_FIQ_REGISTER = 8;

/** A CPU register's name, an expression that names memory, or physical bytes. */
export type Written = string | { readonly address: number; readonly length: number };

/** The debugger's ways of going back. */
export class Backward {
  constructor(
    private readonly target: Target,
    private readonly relocation: Relocation,
    private readonly travel: Travel,
  ) {}

  *instruction(): Activity {
    return landed(yield* this.travel.toLastStep(() => () => true));
  }

  /** To the latest moment at which a line began. */
  *line(): Activity {
    const { machine, program } = this.target;
    if (!program.spanAt(this.target.linkAddress(machine.core.pc))) return yield* this.instruction();
    const makeTest = (): (() => boolean) => {
      let before: { pc: number; line?: SourceLine } = { pc: 0 };
      return () => {
        const pc = this.target.linkAddress(machine.core.pc);
        const span = program.spanAt(pc);
        const began = span?.start === pc && span.statement && (pc <= before.pc || !sameLine(span, before.line));
        before = { pc, line: span };
        return began;
      };
    };
    return landed(yield* this.travel.toLastStep(makeTest));
  }

  /** To the latest breakpoint. A watchpoint lands just before the access, as it does in GDB. */
  *toBreakpoint(breakpoints: Breakpoints): Activity {
    const { core } = this.target.machine;
    const now = core.cycles;
    const reason = yield* this.travel.toLastEvent(breakpoints.traps, (event) =>
      core.cycles < now || event.stop?.kind === "watchpoint" ? breakpoints.reasonFor(event) : null,
    );
    if (reason?.kind === "breakpoint" && reason.address !== undefined) yield* this.instruction();
    return reason ?? landed(false);
  }

  /** To just before the latest write. */
  toLastWrite(name: Written): Activity {
    if (typeof name !== "string") return this.toMemoryWrite({ space: "physical", on: "write", ...name });
    const [, number, alias, bank] = REGISTER.exec(name.trim().toLowerCase()) ?? [];
    if (number ?? alias) return this.toRegisterWrite(number ? Number(number) : ALIASES[alias], bank);
    return this.toMemoryWrite(watchpointOn(this.target, name, "write"));
  }

  private *toMemoryWrite(watchpoint: Watchpoint): Activity {
    const traps = { watchpoints: [watchpoint] };
    const found = yield* this.travel.toLastEvent(traps, ({ stop }) => stop?.kind === "watchpoint" || null);
    return found ? yield* this.instruction() : landed(false);
  }

  /** Breaks on every instruction of the program that can write it, which is far quicker than stepping. */
  private *toRegisterWrite(register: number, wantedBank?: string): Activity {
    const { core } = this.target.machine;
    const bank = bankOf(register, wantedBank ?? modeName(core.getRegister("cpsr")));
    const linked = this.writersOf(register);
    const physical = linked.flatMap((address) => this.relocation.places(address));
    const traps = { virtual: linked, physical, exceptions: register === LR || register === PC };
    const found = yield* this.travel.toLastEvent(traps, ({ stop, exception }) => {
      const cpsr = core.getRegister("cpsr");
      if (bankOf(register, modeName(cpsr)) !== bank) return null;
      if (traps.exceptions && exception) return "exception";
      return stop?.kind === "breakpoint" && this.willWrite(register, cpsr) ? "instruction" : null;
    });
    return found === "exception" ? yield* this.instruction() : landed(found !== null);
  }

  private willWrite(register: number, cpsr: number): boolean {
    const { core } = this.target.machine;
    const instruction = decode(core.peek(core.pc, cpsr & THUMB ? 2 : 4) ?? 0, (cpsr & THUMB) !== 0);
    const passes = instruction.condition === ALWAYS || (CONDITION_TABLE[instruction.condition] >> (cpsr >>> 28)) & 1;
    return Boolean(passes && (instruction.writes >> register) & 1);
  }

  private writersOf(register: number): number[] {
    const { program } = this.target;
    const addresses: number[] = [];
    for (const section of program.sections.filter(({ kind }) => kind === "code")) {
      for (let address = section.address; address < section.address + section.size; address += 2) {
        const content = program.contentAt(address) ?? "arm";
        if (content === "data" || (content === "arm" && address % 4 !== 0)) continue;
        const word = (this.relocation.imageWord(address) ?? 0) >>> ((address & 2) * 8);
        if ((decode(word, content === "thumb").writes >> register) & 1) addresses.push(address);
      }
    }
    return addresses;
  }
}

function landed(found: boolean): StopReason {
  return { kind: found ? "travel" : "start-of-history" };
}

function decode(word: number, thumb: boolean): Instruction {
  return thumb ? decodeThumb(word & 0xffff) : decodeArm(word);
}

/** The mode whose copy of a register another mode sees. */
function bankOf(register: number, mode = "usr"): string {
  const banked = register !== PC && register >= (mode === "fiq" ? FIRST_FIQ_REGISTER : SP);
  return banked && mode !== "sys" ? mode : "usr";
}
