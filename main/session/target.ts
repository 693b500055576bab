import type { Machine } from "../../emulator/machine";
import type { Program } from "../program/program";

/** What views and debugging commands look at. */
export interface Target {
  readonly machine: Machine;
  readonly program: Program;
  /**
   * Where the code at a virtual address was linked: the address itself, unless the program is running
   * from its load address or through an MMU alias. Use it before asking `program` about a PC.
   */
  linkAddress(address: number): number;
  /** The moments of the latest two stops, older first. */
  readonly stops: readonly { readonly timeNs: number; readonly cycles: number; readonly instructions: number }[];
}
