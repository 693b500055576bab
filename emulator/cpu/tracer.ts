import type { ExceptionKind } from "./core";
import type { Cpu } from "./cpu";
import type { StallCause, TracedStep } from "./observer";

/** Gathers what happens during one step, and hands it on. */
export class Tracer {
  word: number | null = null;
  skipped = false;
  exception: ExceptionKind | null = null;
  waitedFor: number | null = null;
  private stalls: TracedStep["stalls"] = {};

  constructor(private readonly listener: (step: TracedStep) => void) {}

  stall(cause: StallCause, cycles: number): void {
    if (cycles > 0) this.stalls[cause] = (this.stalls[cause] ?? 0) + cycles;
  }

  around(cpu: Cpu, step: () => void): void {
    const { pc, thumb, cycles: cycle } = cpu;
    this.word = this.exception = this.waitedFor = null;
    this.skipped = false;
    this.stalls = {};
    step();
    const { word, skipped, exception, stalls, waitedFor } = this;
    this.listener({ pc, thumb, word, cycle, cycles: cpu.cycles - cycle, skipped, exception, stalls, waitedFor });
  }
}
