import type { Reporter } from "./reporter";

/**
 * Numbers that are needed before the source has defined them, such as a size given by later labels. Each takes the
 * value that the previous pass ended with, and the source is assembled again until none changes. Most sources have none.
 */
export class Estimates {
  private readonly taken: { readonly value: bigint; readonly actual: () => bigint }[] = [];

  constructor(private readonly previous: readonly bigint[]) {}

  take(actual: () => bigint): bigint {
    const value = this.previous[this.taken.length] ?? 0n;
    this.taken.push({ value, actual });
    return value;
  }

  /** Runs a check once the pass has defined every symbol. */
  afterPass(check: () => void): void {
    this.take(() => {
      check();
      return 0n;
    });
  }

  /** The values for another pass, or `null` if every estimate was right. */
  corrections(reporter: Reporter): bigint[] | null {
    const values = this.taken.map(({ value }) => value);
    this.taken.forEach(({ actual }, index) => {
      reporter.attempt(() => {
        values[index] = actual();
      });
    });
    return values.some((value, index) => value !== this.taken[index].value) ? values : null;
  }
}
