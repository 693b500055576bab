import type { Hardware } from "../hardware";
import type { MachineOptions } from "../options";
import type { Core, CoreId } from "./core";

/** `memory` is what semihosting offers the program for its heap and stack. */
export function createCore(
  _hardware: Hardware,
  id: CoreId,
  _options: MachineOptions,
  _memory: { readonly heapBase: number; readonly stackTop: number },
): Core {
  throw new Error(`No implementation of ${id}`);
}
