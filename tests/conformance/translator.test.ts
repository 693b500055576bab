import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { TUNING } from "../../emulator/cpu/translator/tuning";
import { chaosProgram } from "../support/cpu/chaos";
import { buildGuest } from "../support/cpu/guest";
import { lockstep } from "../support/cpu/lockstep";
import { Dice } from "../support/cpu/random-instructions";

const seeds = Array.from({ length: Number(process.env.PROGRAMS ?? 8) }, (_, seed) => seed);
const usual = { ...TUNING };

describe("the translator against the interpreter", () => {
  beforeAll(() => void Object.assign(TUNING, { hot: 60, missedExits: 4, mostNodes: 3000 }));
  afterAll(() => void Object.assign(TUNING, usual));

  it.each(seeds)("ends random program %i in the same state, cycle and findings", (seed) => {
    const dice = new Dice(seed);
    const { image } = buildGuest(chaosProgram(dice), 0x30000000);
    const options = { caches: dice.oneIn(3) ? "ideal" : "exact", checks: !dice.oneIn(4) } as const;
    const { differing } = lockstep(image, options, dice, 400_000, 3);
    expect(differing).toEqual([]);
  });
});
