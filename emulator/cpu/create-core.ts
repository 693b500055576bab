import type { Hardware } from "../hardware";
import type { MachineOptions } from "../options";
import { ArmCore } from "./arm-core";
import type { Core, CoreId } from "./core";
import { PROFILES } from "./profiles";
import type { ProgramMemory } from "./semihosting";

export function createCore(hardware: Hardware, id: CoreId, options: MachineOptions, memory: ProgramMemory): Core {
  return new ArmCore(hardware, PROFILES[id], options, memory);
}
