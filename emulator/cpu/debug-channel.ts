import type { Console } from "./console";
import type { Cpu } from "./cpu";

const CONTROL = 0;
const DATA = 1;

/** CP14's debug communications channel. Each word carries one byte of the console, which takes it at once. */
export class DebugChannel {
  constructor(
    private readonly cpu: Cpu,
    private readonly console: Console,
  ) {}

  /** `undefined` if there is no such register. */
  read(register: number): number | undefined {
    if (register === CONTROL) return (this.cpu.profile.debugVersion << 28) | (this.console.hasInput ? 1 : 0);
    if (register !== DATA) return undefined;
    this.cpu.effects++;
    return this.console.take(1)[0] ?? 0;
  }

  /** False if there is no such register. */
  write(register: number, value: number): boolean {
    if (register === DATA) this.console.write(value);
    return register === DATA;
  }
}
