import type { ProgramMap } from "../../emulator/checks/program-map";
import type { Machine } from "../../emulator/machine";
import type { Program } from "../program/program";
import type { Relocation } from "./relocation";

const COMPILED_FILE = /\.(c|cc|cpp|h)$/i;

export function isCompiledFile(file: string): boolean {
  return COMPILED_FILE.test(file);
}

/** What a program's symbols tell the checks. */
export function programMap(machine: Machine, program: Program, relocation: Relocation): ProgramMap {
  return {
    start: program.image.segments[0]?.address ?? 0,
    contentAt(address) {
      const linked = program.symbols.length > 0 ? relocation.find(address) : undefined;
      return linked === undefined ? undefined : program.contentAt(linked);
    },
    isCompiled: (address) => isCompiledFile(program.lineAt(relocation.linkAddress(address))?.file ?? ""),
    nameAt: (address) => program.symbolAt(relocation.linkAddress(address))?.name,
    stackFloor: (top) => (program.symbols.length > 0 ? stackFloor(machine, program, top) : undefined),
  };
}

function stackFloor({ core, hardware }: Machine, program: Program, top: number): number | undefined {
  const below = program.sections.filter(({ address, size }) => size > 0 && address < top);
  const around = below.find(({ address, size }) => top <= address + size);
  if (around) {
    // The stack is an array or a labelled space. With neither, it is a section of its own or nothing is known.
    const symbol = program.symbolAt(top - 1);
    if (program.contentAt(top - 1) !== "data" || around.kind === "constants") return undefined;
    return symbol?.address ?? (around.kind === "zeroed" ? around.address : undefined);
  }
  const physical = core.physicalAddress(top - 1);
  const region = physical === top - 1 ? hardware.bus.find(physical) : undefined;
  if (!region?.memory) return undefined;
  const start = top - 1 - ((top - 1 - region.start) % region.memory.size);
  return Math.max(start, ...below.map(({ address, size }) => address + size));
}
