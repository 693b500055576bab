import { once } from "node:events";
import { expect, it, onTestFinished } from "vitest";
import { labFolder, scratchFolder } from "../../tests/support/scratch";
import { createServices } from "../services";

/** The services with a lab loaded, through the real worker (`npm run build`). */
async function start(source: string) {
  const services = createServices(scratchFolder());
  onTestFinished(() => services.close());
  const events = [];
  services.connect((message) => events.push(message));
  const lab = '{ "version": 1, "board": "mini2440", "boot": "ram" }';
  await services.call("lab.open", { path: labFolder({ "lab.json": lab, "start.s": source }) });
  await services.call("session.speed", { speed: null });
  const started = once(process, "worker");
  await services.call("session.load", {});
  const [worker] = await started;
  return { call: services.call, events, worker };
}

it("says so when the emulator's worker dies, and runs again with the same breakpoints", async () => {
  const { call, events, worker } = await start("_start: nop\n nop\n b .\n");
  await call("session.breakpoints", { breakpoints: [{ id: "b", on: { kind: "line", file: "start.s", line: 2 } }] });
  await call("view.subscribe", { id: "status", view: "status", input: {} });
  const shown = () => events.findLast(({ event }) => event === "view")?.data.data;
  await expect.poll(shown).toMatchObject({ running: false });

  await worker.terminate();
  await expect.poll(shown).toBeNull();
  expect(events.find(({ event }) => event === "session.message").data.message.en).toMatch(/emulator stopped/);
  await call("machine.restart", {});
  await call("machine.run", {});
  await expect.poll(shown).toMatchObject({ reason: { kind: "breakpoint", id: "b" } });
});

it("answers pause, and keeps a bounded part, under a flood of output and findings", async () => {
  const { call } = await start(`
_start: ldr r4, =0x30100001
        .rept 200
        ldr r5, [r4]
        .endr
1:      mov r0, #4
        ldr r1, =words
        swi 0x123456
        b 1b
        .data
words:  .fill 4000, 1, 65
        .byte 0
`);
  const output = () => call("output", { port: "console", from: 0 });
  await call("machine.run", {});
  await expect.poll(async () => (await output()).length).toBeGreaterThan(3 << 20);
  await call("machine.pause", {});
  expect((await call("status", {})).running).toBe(false);
  expect((await output()).bytes.length).toBe(1 << 16);
  expect((await call("findings", {})).findings).toHaveLength(50);
});
