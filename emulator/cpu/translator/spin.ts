import { DATA_ACCESSES, EXECUTIONS } from "../../mmu/context";
import type { Cpu } from "../cpu";
import { PC } from "../decode/instruction";

const LONGEST_LAP = 96;
/** Skipping fewer laps than this costs more than running them. */
const WORTHWHILE_LAPS = 8;
const SHORTEST_INTERVAL = 128;
const LONGEST_INTERVAL = 1 << 20;

/**
 * Skips loops that only wait. If a lap brings the CPU back to the very same state with no effect on anything
 * else, every lap will do the same until the next event, or until a counter that it reads moves on. So only
 * their time and counts need adding.
 */
export class SpinSkipper {
  /** The cycle of the next try. Tries grow rarer while they fail. */
  dueAt = 0;
  private interval = SHORTEST_INTERVAL;
  private readonly start: Int32Array;
  private readonly addresses = new Int32Array(LONGEST_LAP);
  private readonly accesses = new Int32Array(LONGEST_LAP);

  /** `step` gives false if the run must end. */
  constructor(
    private readonly cpu: Cpu,
    private readonly step: () => boolean,
  ) {
    this.start = new Int32Array(cpu.r.length);
  }

  restored(): void {
    this.interval = SHORTEST_INTERVAL;
    this.dueAt = this.cpu.cycles + SHORTEST_INTERVAL;
  }

  /** Interprets a few laps, and skips more if it can. */
  attempt(): void {
    const { cpu } = this;
    // One lap may straddle a change, and the next bring the new value into the registers.
    const laps = this.skip(true) ?? this.skip(true) ?? this.skip(false) ?? 0;
    cpu.memory.steadyUntilNs = null;
    const paid = laps >= WORTHWHILE_LAPS;
    this.interval = paid ? SHORTEST_INTERVAL : Math.min(2 * this.interval, LONGEST_INTERVAL);
    this.dueAt = cpu.cycles + (paid ? 0 : this.interval);
  }

  /** Gives the laps that it skipped, or `null` if it gave way to another try. */
  private skip(mayRetry: boolean): number | null {
    const { cpu } = this;
    const { address, lock, cycles, effects, memory } = cpu;
    const fetches = memory.fetcher.cache.counts;
    const data = memory.data.cache.counts;
    const fetched = fetches.accesses;
    memory.steadyUntilNs = Number.POSITIVE_INFINITY;
    this.start.set(cpu.r);
    for (let length = 0; length < LONGEST_LAP; ) {
      const accessed = data.accesses;
      this.addresses[length] = cpu.address;
      if (!this.step() || cpu.effects !== effects || cpu.cycles >= cpu.limit) return 0;
      this.accesses[length++] = data.accesses - accessed;
      if (cpu.address !== address) continue;
      const until = Math.min(cpu.limit, cpu.hardware.scheduler.coreClock.tickFrom(memory.steadyUntilNs));
      if (cpu.lock !== lock || !this.isUnchanged() || until < cpu.cycles) {
        if (mayRetry) return null;
        continue;
      }
      const lap = cpu.cycles - cycles;
      const laps = Math.floor((Math.min(until, Number.MAX_SAFE_INTEGER) - cpu.cycles) / lap);
      cpu.cycles += laps * lap;
      fetches.accesses += laps * (fetches.accesses - fetched);
      this.count(length, laps);
      return laps;
    }
    return 0;
  }

  private isUnchanged(): boolean {
    const { r } = this.cpu;
    for (let index = 0; index < r.length; index++) if (r[index] !== this.start[index] && index !== PC) return false;
    return true;
  }

  private count(length: number, laps: number): void {
    const { cpu } = this;
    cpu.instructions += laps * length;
    for (let index = 0; index < length; index++) {
      cpu.hotspots.add(this.addresses[index], EXECUTIONS, laps);
      cpu.hotspots.add(this.addresses[index], DATA_ACCESSES, laps * this.accesses[index]);
      cpu.memory.data.cache.counts.accesses += laps * this.accesses[index];
    }
  }
}
