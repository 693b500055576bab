import { execFileSync } from "node:child_process";
import { join } from "node:path";

export interface Workload {
  readonly name: string;
  readonly source: string;
  /** Chosen so that QEMU takes at least two seconds. */
  readonly rounds: number;
  readonly flags?: readonly string[];
  readonly usesTimer?: boolean;
}

export const WORKLOADS: readonly Workload[] = [
  { name: "table lookups", source: "tables.c", rounds: 80_000 },
  { name: "sorting", source: "sort.c", rounds: 110 },
  { name: "recursion", source: "recursion.c", rounds: 700 },
  { name: "division", source: "division.c", rounds: 1_200_000 },
  { name: "switch interpreter", source: "bytecode.c", rounds: 140_000 },
  { name: "block copies", source: "copy.c", rounds: 2600 },
  { name: "Thumb", source: "mixed.c", rounds: 18_000, flags: ["-mthumb"] },
  { name: "-O0", source: "mixed.c", rounds: 6500, flags: ["-O0"] },
  { name: "10 kHz interrupts", source: "mixed.c", rounds: 18_000, usesTimer: true },
  { name: "floating point", source: "floats.c", rounds: 140_000 },
];

const RAM = { mini2440: "0x30000000", versatilepb: "0" } as const;
const TIMER_HZ = 10_000;

/** Compiles a workload once and links it for both machines. Only start-up and the timer's driver differ. */
export function buildWorkload(workload: Workload, sources: string, output: string): Record<keyof typeof RAM, string> {
  const gcc = (...args: string[]): void => void execFileSync("arm-none-eabi-gcc", ["-mcpu=arm920t", "-O2", ...args]);
  const stem = join(output, `workload${WORKLOADS.findIndex(({ name }) => name === workload.name)}`);
  gcc(...(workload.flags ?? []), "-c", join(sources, workload.source), "-o", `${stem}.o`);
  const link = (board: keyof typeof RAM): string => {
    const defines = [
      board.toUpperCase(),
      `ROUNDS=${workload.rounds}`,
      `TIMER_HZ=${TIMER_HZ}`,
      `USES_TIMER=${workload.usesTimer ? 1 : 0}`,
    ];
    const layout = ["-nostartfiles", `-Wl,--defsym=RAM=${RAM[board]}`, "-T", join(sources, "workload.ld")];
    const inputs = [join(sources, "start.S"), join(sources, "main.c"), `${stem}.o`];
    gcc(...defines.map((define) => `-D${define}`), ...layout, ...inputs, "-o", `${stem}-${board}.elf`);
    return `${stem}-${board}.elf`;
  };
  return { mini2440: link("mini2440"), versatilepb: link("versatilepb") };
}
