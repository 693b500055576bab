import { describe, expect, it } from "vitest";
import { chartPipeline } from "./pipeline-chart";
import { inspected, WITH_CACHES } from "./testing/inspected";

const PLAIN = { cycles: 1, stalls: {} };

function picture(steps: Parameters<typeof chartPipeline>[0], fiveStages = true): string[] {
  return chartPipeline(steps, fiveStages).stages.map((row) =>
    row.map((stage) => stage?.[0].toUpperCase() ?? ".").join(""),
  );
}

describe("the pipeline chart", () => {
  it("holds the user of a load in Decode until the load has passed Memory", () => {
    expect(picture([PLAIN, { cycles: 2, stalls: { interlock: 1 } }, PLAIN])).toEqual([
      "FDEMW...",
      ".FDDEMW.",
      "..FFDEMW",
    ]);
  });

  it("fetches a branch's target after the branch has executed", () => {
    expect(picture([{ cycles: 3, stalls: { branch: 2 } }, PLAIN])).toEqual(["FDEMW...", "...FDEMW"]);
  });

  it("draws a wait for memory as one column in which nothing moves", () => {
    const steps = [{ cycles: 41, stalls: { "dcache-miss": 40 } }, PLAIN];
    expect(picture(steps)).toEqual(["FDEMMW.", ".FDEEMW"]);
    expect(chartPipeline(steps, true).columns[4]).toEqual({ cycles: 40, wait: { cause: "dcache-miss", row: 0 } });
  });

  it("has three stages on the ARM7TDMI", () => {
    expect(picture([{ cycles: 3, stalls: {} }, PLAIN], false)).toEqual(["FDEEE.", ".FDDDE"]);
  });
});

describe("the pipeline view", () => {
  it("traces the latest instructions after the fact", () => {
    const { view, runTo } = inspected(`${WITH_CACHES}
      mov r1, #0x31000000
      mov r4, #3
    1: subs r4, r4, #1
      ldr r0, [r1]
      add r2, r0, r1
      bne 1b
    done: b done`);
    runTo("done");
    expect(view("pipeline", {})?.rows.slice(-3)).toMatchObject([
      { instruction: "ldr r0, [r1]", cycles: 1 },
      { instruction: "add r2, r0, r1", cycles: 2, stalls: [{ cause: "interlock", cycles: 1 }], waitedFor: "r0" },
      { skipped: true },
    ]);
  });
});
