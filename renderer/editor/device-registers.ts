import type { RegisterDescription } from "../../main/api/workspace";
import { call, currentStatus } from "../frame";

const DEFAULT_BOARD = "mini2440";

export interface DeviceRegister extends RegisterDescription {
  readonly address: number;
  readonly block: string;
}

const known = new Map<string, readonly DeviceRegister[]>();

/** Of the board in use, or of the default one while no program is loaded. */
export async function deviceRegisters(): Promise<readonly DeviceRegister[]> {
  const board = currentStatus()?.board ?? DEFAULT_BOARD;
  if (!known.has(board)) {
    const blocks = await call("editor.registers", { board }).catch(() => null);
    const registers = blocks?.flatMap(({ name, base, registers }) =>
      registers.map((register) => ({ ...register, block: name, address: base + register.offset })),
    );
    if (registers) known.set(board, registers);
  }
  return known.get(board) ?? [];
}
