import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { TUNING } from "../../emulator/cpu/translator/translator";
import { chaosProgram } from "../support/cpu/chaos";
import { buildGuest } from "../support/cpu/guest";
import { lockstep } from "../support/cpu/lockstep";
import { Dice } from "../support/cpu/random-instructions";

const usual = { ...TUNING };

describe("the translator against the interpreter", () => {
  beforeAll(() => void Object.assign(TUNING, { hot: 60, missedExits: 4 }));
  afterAll(() => void Object.assign(TUNING, usual));

  it.each([0, 1, 3, 4, 5, 6, 8, 9])("ends random program %i in the same state, cycle and findings", (seed) => {
    const dice = new Dice(seed);
    const { image } = buildGuest(chaosProgram(dice), 0x30000000);
    const options = { caches: dice.oneIn(3) ? "ideal" : "exact", checks: !dice.oneIn(4) } as const;
    const { differing, reference } = lockstep(image, options, dice, 400_000, 3);
    expect(differing).toEqual([]);
    expect(reference.core.executedAddresses().length).toBeGreaterThan(200);
  });
});
