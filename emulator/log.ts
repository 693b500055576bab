import type { Part } from "./state";

/**
 * What a machine has put out: serial bytes, pin changes, exceptions. Only the newest entries are kept.
 *
 * Its saved state is just its length. Runs are deterministic, so after going back the entries beyond
 * `length` are still the future, until a new input calls `forgetFuture`.
 */
export class Log<Entry> implements Part<number> {
  /** How many entries there have been up to the present. */
  length = 0;
  /** The index of the oldest entry kept. */
  first = 0;
  /** How many entries there have been up to the furthest moment reached. */
  end = 0;
  private readonly ring: Entry[] = [];

  constructor(readonly capacity: number) {}

  add(entry: Entry): void {
    const index = this.length++;
    if (index < this.first) return;
    this.ring[index % this.capacity] = entry;
    if (index < this.end) return;
    this.end = this.length;
    this.first = Math.max(this.first, this.end - this.capacity);
  }

  at(index: number): Entry | undefined {
    return index >= this.first && index < this.end ? this.ring[index % this.capacity] : undefined;
  }

  /** The kept entries in a range of indices; by default all up to the present. */
  slice(from = 0, to = this.length): Entry[] {
    const entries: Entry[] = [];
    const stop = Math.min(to, this.end);
    for (let index = Math.max(from, this.first); index < stop; index++) entries.push(this.ring[index % this.capacity]);
    return entries;
  }

  /** The first kept index whose entry passes a test that, once true, stays true; `end` if none does. */
  search(test: (entry: Entry) => boolean): number {
    let low = this.first;
    let high = this.end;
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (test(this.ring[middle % this.capacity])) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  forgetFuture(): void {
    this.end = this.length;
    this.first = Math.min(this.first, this.length);
  }

  save(): number {
    return this.length;
  }

  restore(length: number): void {
    this.length = length;
  }
}
