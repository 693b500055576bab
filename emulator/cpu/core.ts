import type { Size } from "../bus/bus";
import type { Processor } from "../hardware";
import type { AddressSpace } from "../input";

export type CoreId = "arm7tdmi" | "arm920t" | "arm926ej-s";

export type ExceptionKind = "reset" | "undefined" | "swi" | "prefetch-abort" | "data-abort" | "irq" | "fiq";

export interface Watchpoint {
  readonly space: AddressSpace;
  readonly address: number;
  readonly length: number;
  readonly on: "read" | "write" | "access";
}

/** Why a run ended before its cycle limit, other than by `yield`. */
export type CoreStop =
  /** Before the instruction at `address`. */
  | { kind: "breakpoint"; address: number }
  /** After the instruction at `pc`, which made the access. */
  | { kind: "watchpoint"; watchpoint: Watchpoint; pc: number; address: number; write: boolean }
  /** The program asked semihosting to end it. */
  | { kind: "exit"; code: number };

/** The CPU with its MMU and caches, as the rest of the machine and the debugger see it. */
export interface Core extends Processor {
  readonly instructions: number;
  /** r0 to r15 and cpsr of the current mode, `spsr`, banked ones such as `r13_irq` and `spsr_irq`, and CP15's. */
  readonly registerNames: readonly string[];
  /** Unsigned. r15 is the address of the next instruction to run. */
  getRegister(name: string): number;
  setRegister(name: string, value: number): void;
  /** The state after the reset line: SVC mode, interrupts masked, PC at 0, CP15 cleared. Counts run on. */
  reset(): void;
  /** Jumps as a loader does, to Thumb if bit 0 is set. With `ownClock` it also leaves fast-bus mode. */
  start(entry: number, ownClock: boolean): void;
  /**
   * Runs whole instructions until `cycles` reaches the limit or `yield` is called. Taking an exception counts
   * as a step of its own. A waiting or stopped core lets its cycles pass. How a run is cut into calls changes
   * nothing. A breakpoint on the very first instruction is passed only with `resume`.
   */
  run(untilCycle: number, resume: boolean): CoreStop | null;
  /** True while it waits for an interrupt or for console input, is stopped, or has exited. */
  readonly waiting: boolean;
  /** Virtual addresses. */
  setBreakpoints(addresses: ReadonlySet<number>): void;
  setWatchpoints(watchpoints: readonly Watchpoint[]): void;
  /** Reads as the CPU would, through the MMU and a dirty cache, but changes nothing. `null` if nothing is there. */
  peek(address: number, size: Size): number | null;
  /** Writes as a debugger does: to memory and to any cached copy, whatever the permissions. */
  poke(address: number, size: Size, value: number): void;
  /** The physical address that the CPU would use, changing nothing. */
  physicalAddress(address: number): number | null;
}
