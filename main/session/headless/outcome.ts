import { isUtf8 } from "node:buffer";
import type { Machine } from "../../../emulator/machine";
import type { Language } from "../../../emulator/text";
import type { PlacedFinding } from "../../api/checks";
import { type Loaded, lineAt } from "../target";

const UARTS = 3;
const REGISTERS = [...Array.from({ length: 16 }, (_, number) => `r${number}`), "cpsr"];

export interface LedChange {
  readonly timeNs: number;
  readonly name: string;
  readonly on: boolean;
}

/** What `run --json` prints. Scripts depend on these names. */
export interface Outcome {
  readonly stop: "time" | "exit";
  readonly exitCode: number | null;
  readonly board: string;
  readonly boot: string;
  readonly timeNs: number;
  readonly instructions: number;
  readonly cycles: number;
  readonly registers: Readonly<Record<string, number>>;
  readonly console: string;
  readonly uart: readonly string[];
  readonly leds: readonly LedChange[];
  readonly findings: readonly PlacedFinding<string>[];
}

export function outcomeOf(loaded: Loaded, language: Language): Outcome {
  const { machine } = loaded;
  const { core, hardware, exitCode } = machine;
  return {
    stop: exitCode === null ? "time" : "exit",
    exitCode,
    board: machine.board.id,
    boot: machine.options.boot,
    timeNs: Math.round(machine.timeNs),
    instructions: core.instructions,
    cycles: core.cycles,
    registers: Object.fromEntries(REGISTERS.map((name) => [name, core.getRegister(name)])),
    console: decodeOutput(hardware.console.slice()),
    uart: Array.from({ length: UARTS }, (_, port) => decodeOutput(hardware.serial[port]?.slice() ?? [])),
    leds: ledChanges(machine),
    findings: placedFindings(loaded).map((finding) => ({ ...finding, message: finding.message[language] })),
  };
}

export function placedFindings(loaded: Loaded): PlacedFinding[] {
  return loaded.machine.hardware.findings.all.map(({ id, timeNs, pc, message, count }) => {
    const at = lineAt(loaded, pc);
    return { id, timeNs: Math.round(timeNs), pc, file: at?.file ?? null, line: at?.line ?? null, message, count };
  });
}

export function ledChanges({ board, hardware }: Machine): LedChange[] {
  const changes = board.leds.flatMap(({ name }) => {
    const log = hardware.signals.get(name)?.changes.slice() ?? [];
    return log.map(({ timeNs, value }) => ({ timeNs: Math.round(timeNs), name, on: value === 1 }));
  });
  return changes.sort((a, b) => a.timeNs - b.timeNs);
}

/** A program's output is UTF-8 or, in most Chinese labs, GBK. It may end in the middle of a character. */
export function decodeOutput(output: readonly number[]): string {
  const bytes = Uint8Array.from(output);
  const complete = (cut: number): boolean => isUtf8(bytes.subarray(0, bytes.length - cut));
  const cutShort = [1, 2, 3].some((cut) => bytes[bytes.length - cut] >= 0xe0 && complete(cut));
  return new TextDecoder(complete(0) || cutShort ? "utf-8" : "gbk").decode(bytes);
}
