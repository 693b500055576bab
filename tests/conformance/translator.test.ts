import { describe, expect, it } from "vitest";
import { chaosProgram } from "../support/cpu/chaos";
import { buildGuest } from "../support/cpu/guest";
import { lockstep } from "../support/cpu/lockstep";
import { Dice } from "../support/cpu/random-instructions";
import { withTuning } from "../support/cpu/tuning";

const seeds = Array.from({ length: Number(process.env.PROGRAMS ?? 8) }, (_, seed) => seed);

describe("the translator against the interpreter", () => {
  withTuning({ hot: 60, missedExits: 4, mostNodes: 3000 });

  it.each(seeds)("ends random program %i in the same state, cycle and findings", (seed) => {
    const dice = new Dice(seed);
    const { image } = buildGuest(chaosProgram(dice), 0x30000000);
    const options = { caches: dice.oneIn(3) ? "ideal" : "exact", checks: !dice.oneIn(4) } as const;
    const { differing } = lockstep(image, options, dice, 400_000, 3);
    expect(differing).toEqual([]);
  });
});
