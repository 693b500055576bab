import type { Part } from "../state";

const ADDRESSES = 4;
const WORDS = 16;

export interface BufferedWrite {
  readonly physical: number;
  readonly words: number;
  /** The cycle at which it has left for memory. */
  readonly doneAt: number;
}

/** The time that buffered writes take. Their data reaches memory at once; only the core's waiting is modelled. */
export class WriteBuffer implements Part<readonly BufferedWrite[]> {
  /** The cycle at which it will be empty. */
  emptyAt = 0;
  /** The last four writes, in a ring whose oldest is at `oldest`. */
  private readonly doneAt = new Float64Array(ADDRESSES);
  private readonly words = new Int32Array(ADDRESSES);
  private readonly physical = new Int32Array(ADDRESSES);
  private oldest = 0;

  /** Adds a write that holds the bus for `cycles`. Gives how long the core waits for room. */
  add(now: number, physical: number, words: number, cycles: number): number {
    const { oldest } = this;
    let leaving = oldest;
    let held = words;
    for (let age = ADDRESSES - 1; age > 0 && leaving === oldest; age--) {
      const slot = (oldest + age) % ADDRESSES;
      held += this.words[slot];
      if (held > WORDS) leaving = slot;
    }
    const acceptedAt = Math.max(now, this.doneAt[leaving]);
    this.emptyAt = Math.max(acceptedAt, this.emptyAt) + cycles;
    this.doneAt[oldest] = this.emptyAt;
    this.words[oldest] = words;
    this.physical[oldest] = physical;
    this.oldest = (oldest + 1) % ADDRESSES;
    return acceptedAt - now;
  }

  /** Lets something else have the bus first, for `cycles` from `now`. */
  postpone(now: number, cycles: number): void {
    if (this.emptyAt <= now) return;
    this.emptyAt += cycles;
    for (let slot = 0; slot < ADDRESSES; slot++) if (this.doneAt[slot] > now) this.doneAt[slot] += cycles;
  }

  reset(): void {
    this.restore(Array.from({ length: ADDRESSES }, () => ({ physical: 0, words: 0, doneAt: 0 })));
  }

  /** Oldest first, those that have left included. */
  save(): readonly BufferedWrite[] {
    return Array.from({ length: ADDRESSES }, (_, age) => {
      const slot = (this.oldest + age) % ADDRESSES;
      return { physical: this.physical[slot] >>> 0, words: this.words[slot], doneAt: this.doneAt[slot] };
    });
  }

  restore(writes: readonly BufferedWrite[]): void {
    for (const [slot, { physical, words, doneAt }] of writes.entries()) {
      this.physical[slot] = physical;
      this.words[slot] = words;
      this.doneAt[slot] = this.emptyAt = doneAt;
    }
    this.oldest = 0;
  }
}
