import type { Input } from "../../emulator/input";
import type { MachineOptions } from "../../emulator/options";
import type { Text } from "../../emulator/text";
import type { Diagnostic } from "../toolchain/diagnostic";

export interface BuildOptions {
  /** These win over what the lab declares and what is inferred. */
  readonly machine?: Partial<MachineOptions>;
  readonly base?: number;
  /** Allows the lab's Makefile to run. */
  readonly trust?: boolean;
  readonly signal?: AbortSignal;
  readonly onLog?: (line: Text) => void;
}

/** A program ready to load. Plain data, so that it can go to a worker or into a recording. */
export interface Built {
  /** The name of `file`, for messages. */
  readonly name: string;
  /** ELF, Intel HEX or raw bytes. */
  readonly file: Uint8Array;
  /** The flat image that a Makefile made, where it is what goes into flash instead of the ELF's segments. */
  readonly flashImage?: Uint8Array;
  /** Where raw bytes are loaded. */
  readonly base: number;
  /** Folders that paths in the debug information are relative to: the lab, and any shadow copy of it. */
  readonly sourceRoots: readonly string[];
  readonly machine: MachineOptions;
  /** What a debugger start-up script does before the first instruction. */
  readonly startup: readonly Input[];
}

export interface BuildResult {
  /** `null` if the build failed. */
  readonly built: Built | null;
  readonly diagnostics: readonly Diagnostic[];
}
