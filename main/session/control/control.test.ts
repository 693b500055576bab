import { describe, expect, it } from "vitest";
import { build, lineOf, templateSource } from "../../../tests/support/labs";
import { describeWith } from "../../../tests/support/tools";
import { press } from "../headless/stimuli";
import { open } from "../testing/sessions";

const RAM = { machine: { board: "mini2440", boot: "ram" } } as const;
const atLine = (line, more = {}, file = "start.s") => ({ id: `L${line}`, on: { kind: "line", file, line }, ...more });

async function keyLab(presses = 1) {
  const opened = open(await build("key-interrupt"));
  for (let count = 1; count <= presses; count++) {
    for (const { input, timeNs } of press("K1", count * 2e6, 1e6)) opened.session.input(input, timeNs);
  }
  return { ...opened, source: templateSource("key-interrupt") };
}

const COUNTER = `
_start: mov   r0, #0            @ first
        ldr   r1, =total
        ldr   sp, =0x34000000
loop:   add   r0, r0, #1
        bl    store             @ call
        cmp   r0, #10           @ after
        bne   loop
done:   b     done
store:  str   r0, [r1]          @ write
        bx    lr                @ leave
        .data
total:  .word 0
`;

describe("breakpoints", () => {
  it("stop on the very first instruction, and are passed on the next run", async () => {
    const { session, core, until } = open(await build({ "start.s": COUNTER }, RAM));
    session.setBreakpoints("test", [atLine(2), atLine(lineOf(COUNTER, "done:"))]);
    expect(await until(() => session.run())).toMatchObject({ id: "L2", line: 2 });
    expect(core.instructions).toBe(0);
    await until(() => session.run());
    expect(core.getRegister("r0")).toBe(10);
  });

  it("heed conditions and hit counts, and log without stopping", async () => {
    const { session, core, until } = open(await build({ "start.s": COUNTER }, RAM));
    const logged = [];
    session.on("log", (line) => logged.push(line));
    session.setBreakpoints("test", [
      atLine(lineOf(COUNTER, "@ write"), { condition: "$r0 % 2 == 0", hitCount: 3 }),
      atLine(lineOf(COUNTER, "@ after"), { log: "twice is {$r0 * 2}", condition: "$r0 < 3" }),
    ]);
    await until(() => session.run());
    expect(core.getRegister("r0")).toBe(6);
    expect(logged).toEqual(["twice is 0x00000002", "twice is 0x00000004"]);
    expect(session.breakpoints.states.map(({ hits }) => hits)).toEqual([3, 2]);
  });

  it("stop and say why when a condition cannot be worked out", async () => {
    const { session, until } = open(await build({ "start.s": COUNTER }, RAM));
    session.setBreakpoints("test", [atLine(5, { condition: "nowhere > 1" }), atLine(99)]);
    expect(await until(() => session.run())).toMatchObject({ line: 5 });
    expect(session.breakpoints.states.map(({ problem }) => problem.en)).toEqual([
      expect.stringContaining("nowhere"),
      expect.stringContaining("no code"),
    ]);
  });

  it("stop in a handler, in IRQ mode", async () => {
    const { session, core, until, source } = await keyLab();
    session.setBreakpoints("test", [atLine(lineOf(source, "irq_handler:"))]);
    expect(await until(() => session.run())).toMatchObject({ line: lineOf(source, "sub     lr") });
    expect(core.getRegister("cpsr") & 0xff).toBe(0xd2);
  });

  it.each([
    { kind: "exception", exception: "irq" },
    { kind: "interrupt", source: "EINT8" },
    { kind: "interrupt", source: "EINT8_23" },
  ])("stop at the vector for %o", async (on) => {
    const { session, core, until } = await keyLab();
    session.setBreakpoints("test", [
      { id: "other", on: { kind: "interrupt", source: "TIMER0" } },
      { id: "it", on },
    ]);
    expect(await until(() => session.run())).toMatchObject({ id: "it" });
    expect(core.pc).toBe(0x18);
  });

  it("stop after a change of mode, and after a write to a device register", async () => {
    const { session, until, source } = await keyLab();
    session.setBreakpoints("test", [{ id: "mode", on: { kind: "mode-change" } }]);
    expect(await until(() => session.run())).toMatchObject({ line: lineOf(source, "#0xD2") + 1 });
    session.setBreakpoints("test", [{ id: "w", on: { kind: "watch", target: "EINTPEND", access: "write" } }]);
    expect(await until(() => session.run())).toMatchObject({
      address: 0x560000a8,
      line: lineOf(source, "mov     r1, #EINT8_23"),
    });
  });

  it("follow code that runs from flash before it is copied to its link address", async () => {
    const built = await build(
      { "start.s": COUNTER },
      { base: 0x30000000, machine: { board: "mini2440", boot: "nand" } },
    );
    const { session, core, until } = open(built);
    session.setBreakpoints("test", [atLine(5)]);
    expect(await until(() => session.run())).toMatchObject({ line: 5 });
    expect(core.pc).toBe(12);
  });

  it("follow code through an MMU alias", async () => {
    const source = templateSource("mmu-remap").replace("done:\n", "ldr pc, =done + 0x80000000\ndone:\n");
    const { session, core, until } = open(await build({ "start.s": source }, RAM));
    session.setBreakpoints("test", [atLine(lineOf(source, "b       done"))]);
    await until(() => session.run());
    expect(core.pc).toBe(session.program.symbol("done").address + 0x80000000);
  });
});

describe("stepping", () => {
  it("goes over, into and out of a call, and once round a jump to itself", async () => {
    const { session, until } = open(await build({ "start.s": COUNTER }, RAM));
    const step = async (kind) => (await until(() => session.step(kind))).line;
    const [call, after, write, done] = ["@ call", "@ after", "@ write", "done:"].map((each) => lineOf(COUNTER, each));
    await until(() => session.runTo("start.s", call));
    expect(await step("over")).toBe(after);
    await until(() => session.runTo("start.s", call));
    expect([await step("into"), await step("out")]).toEqual([write, after]);
    await until(() => session.runTo("start.s", done));
    expect(await step("over")).toBe(done);
  });

  it("enters a handler, or stays out of it when told", async () => {
    for (const skip of [false, true]) {
      const { session, until, source } = await keyLab(0);
      await until(() => session.runTo("start.s", lineOf(source, "b       idle")));
      session.input({ kind: "inject", source: "EINT8" });
      const { line } = await until(() => session.step("over", skip));
      expect(line).toBe(lineOf(source, skip ? "b       idle" : "b       irq_handler"));
      expect(session.machine.hardware.signals.get("LED1").value).toBe(skip ? 1 : 0);
    }
  });

  it("can be paused while it waits for an interrupt that never comes", async () => {
    const { session, until } = open(await build({ "start.s": "_start: mcr p15, 0, r0, c7, c0, 4\n b _start\n" }, RAM));
    await until(() => session.step("instruction"));
    session.once("progress", () => session.pause());
    expect(await until(() => session.step("instruction"))).toMatchObject({ kind: "pause" });
  });
});

describeWith(["arm-none-eabi-gcc"], "stepping in C", () => {
  const source = `int depth(int n) {
  if (n == 0) return 0;
  int below = depth(n - 1);
  return below + 1;
}
int main(void) {
  volatile int i;
  for (i = 0; i < 100; i++);
  i = depth(3);
  for (;;);
}
`;
  it("steps over a loop on one line and over a recursion, and lands behind a prologue", async () => {
    const start = ".global _start\n_start: ldr sp, =0x34000000\n bl main\n";
    const { session, core, until } = open(await build({ "start.s": start, "main.c": source }, RAM));
    const step = async (kind) => (await until(() => session.step(kind))).line;
    await until(() => session.runTo("main.c", 8));
    expect([await step("over"), await step("into"), await step("over")]).toEqual([9, 2, 3]);
    const sp = core.getRegister("r13");
    expect([await step("over"), core.getRegister("r13")]).toEqual([4, sp]);
    expect([await step("out"), core.getRegister("r0")]).toEqual([9, 3]);
    expect((await until(() => session.stepBack("line"))).line).toBe(5);
  });
});
