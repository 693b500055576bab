import type { Board } from "./boards/board";
import type { FindingLevels } from "./checks/findings";
import type { ChipContents } from "./devices/chips/storage";

export type BootMode = "nand" | "nor" | "ram";

/** Everything but the image and the inputs that decides a run. Plain data, because recordings store it. */
export interface MachineOptions {
  readonly board: string;
  readonly boot: BootMode;
  readonly caches: "exact" | "ideal";
  readonly engine: "jit" | "interpreter";
  readonly checks: boolean;
  readonly levels: FindingLevels;
  readonly semihosting: boolean;
  /** Where a board was sold with several, the chip or panel fitted to a socket: `{ nand: "K9F1208" }`. */
  readonly fitted: Readonly<Record<string, string>>;
  /** What flash and EEPROM hold at power-on, by socket. */
  readonly contents: Readonly<Record<string, ChipContents>>;
  /** The rate of the terminal joined to each UART; `null` follows whatever the program sets. */
  readonly terminalBaud: number | null;
}

export const DEFAULT_OPTIONS: MachineOptions = {
  board: "mini2440",
  boot: "ram",
  caches: "exact",
  engine: "jit",
  checks: true,
  levels: {},
  semihosting: true,
  fitted: {},
  contents: {},
  terminalBaud: 115200,
};

export function defaultOptionsFor({ id, terminalBaud = DEFAULT_OPTIONS.terminalBaud }: Board): MachineOptions {
  return { ...DEFAULT_OPTIONS, board: id, terminalBaud };
}
