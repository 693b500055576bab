import { describe, expect, it } from "vitest";
import { inspected, WITH_CACHES } from "./testing/inspected";

describe("the profile", () => {
  const { view, runTo } = inspected(`_start: mov r4, #10
1: bl work
  subs r4, r4, #1
  bne 1b
done: b done
work: add r0, r0, #1
  bx lr
unused: bx lr`);
  runTo("done");

  it("counts instructions by function", () => {
    const { rows, total } = view("profile", { by: "function", order: "executions" });
    expect(rows.map(({ symbol, executions, source }) => [symbol, executions, source?.line])).toEqual([
      ["_start", 31, 1],
      ["work", 20, 6],
    ]);
    expect(total.executions).toBe(51);
  });

  it("knows which lines have run", () => {
    expect(view("executedLines", { file: "start.s" })).toEqual([1, 2, 3, 4, 6, 7]);
  });

  it("blames misses on the line that walks through memory", () => {
    const lab = inspected(`${WITH_CACHES}
      mov r0, #0x31000000
      mov r2, #64
    scan: ldr r1, [r0], #4
      subs r2, r2, #1
      bne scan
    done: b done`);
    lab.runTo("done");
    const [worst] = lab.view("profile", { by: "line", order: "dataMisses" }).rows;
    expect(worst).toMatchObject({ pc: lab.addressOf("scan"), dataMisses: 8, dataHits: 56 });
  });
});
