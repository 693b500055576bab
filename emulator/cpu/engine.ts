import type { Breakpoints } from "./breakpoints";
import type { CoreStop } from "./core";
import type { Cpu } from "./cpu";

/** Runs the CPU up to its `limit`. */
export interface Engine {
  /** Gives a stop only for a breakpoint. `resume` passes one on the first instruction. */
  run(resume: boolean): CoreStop | null;
  /** Brings the CPU's hotspots up to date. */
  collectCounts(): void;
  /** The machine's state has been saved, or replaced. */
  saved(): void;
  restored(): void;
}

export class Interpreter implements Engine {
  constructor(
    private readonly cpu: Cpu,
    private readonly breakpoints: Breakpoints,
  ) {}

  run(resume: boolean): CoreStop | null {
    const { cpu } = this;
    for (let passing = resume; cpu.cycles < cpu.limit; passing = false) {
      if (!this.step(passing)) return { kind: "breakpoint", address: cpu.pc };
    }
    return null;
  }

  /** Takes an interrupt or runs an instruction. False if a breakpoint stops it. */
  step(passing: boolean): boolean {
    const { cpu } = this;
    const { interrupt, tracer } = cpu;
    if (!interrupt && !passing && this.breakpoints.has(cpu.address)) return false;
    if (tracer) this.traceStep(tracer, interrupt);
    else if (interrupt) cpu.takeInterrupt(interrupt);
    else cpu.step();
    return true;
  }

  collectCounts(): void {}

  saved(): void {}

  restored(): void {}

  private traceStep(tracer: NonNullable<Cpu["tracer"]>, interrupt: Cpu["interrupt"]): void {
    const { cpu } = this;
    tracer.around(cpu, () => (interrupt ? cpu.takeInterrupt(interrupt) : cpu.step()));
  }
}
