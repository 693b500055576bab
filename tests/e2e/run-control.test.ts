import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { Ide } from "../support/ide";
import { describeWith } from "../support/tools";

const SOURCE = `_start: ldr     sp, =0x31000000
        mov     r4, #0
loop:   bl      count
        mov     r5, r4
        b       loop
count:  add     r4, r4, #1
        ldr     r0, =total
        str     r4, [r0]
        bx      lr
        .data
total:  .word   0
`;

describeWith(["chromium"], "running and debugging from the window", () => {
  let ide: Ide;
  const press = (keys: string) => ide.page.keyboard.press(keys);
  const stopsAt = (code: string) => expect.poll(() => ide.page.locator(".current-line").textContent()).toContain(code);
  const field = (name: string) => ide.page.getByRole("dialog").getByRole("textbox", { name });
  const set = () => ide.page.getByRole("button", { name: "Set", exact: true }).click();

  beforeAll(async () => {
    ide = await Ide.launch({ files: { "start.s": SOURCE } });
    await ide.waitForState("entry");
    await ide.showPanel("Breakpoints");
  });
  afterEach(async () => {
    await ide.command("Remove all breakpoints");
    await press("Shift+F5");
    await ide.waitForState("entry");
    expect(ide.errors).toEqual([]);
  });
  afterAll(() => ide?.close());

  it("steps into, out, over and back, and runs to the cursor", async () => {
    await ide.goToLine(3);
    const steps = [
      ["ControlOrMeta+F10", "bl      count"],
      ["F11", "add "],
      ["Shift+F11", "mov     r5"],
      ["F8", "b       loop"],
      ["F10", "bl      count"],
      ["F10", "mov     r5"],
      ["Shift+F8", "bx "],
    ];
    for (const [keys, code] of steps) {
      await press(keys);
      await stopsAt(code);
    }
  });

  it("stops on a condition, logs on the way, and continues back", async () => {
    await ide.goToLine(7);
    await press("Shift+F9");
    await field("Log message").fill("r4 is {r4}");
    await set();
    await ide.goToLine(4);
    await press("Shift+F9");
    await field("Condition").fill("r4 == 3");
    await set();
    await ide.run();
    await ide.waitForState("breakpoint");
    await stopsAt("mov     r5");
    await expect.poll(() => ide.panel("breakpoints").locator("[role=log] p").count()).toBe(3);
    await ide.page.getByRole("button", { name: "Continue backwards" }).click();
    await ide.waitForState("start-of-history");
  });

  it("stops when a watched variable is written", async () => {
    await ide.panel("breakpoints").getByRole("button", { name: "Break on" }).click();
    await ide.page.getByRole("menuitem", { name: "Memory or a device register" }).click();
    await field("Watch").fill("total");
    await set();
    await ide.run();
    await ide.waitForState("breakpoint");
    expect(await ide.page.locator(".run-state").textContent()).toBe("Stopped: total is written");
  });

  it("keeps a breakpoint on its instruction through an edit and a rebuild", async () => {
    await ide.goToLine(8);
    await press("F9");
    await ide.goToLine(2);
    await press("End");
    await ide.page.keyboard.insertText("\n        nop\n        nop");
    await ide.panel("breakpoints").getByRole("button", { name: "start.s:10" }).waitFor();
    await ide.run();
    await ide.waitForState("breakpoint");
    await stopsAt("str ");
  });

  it("pauses a program that never ends, at unlimited speed", async () => {
    await ide.page.getByRole("combobox", { name: "Speed" }).selectOption({ label: "Unlimited" });
    await ide.run();
    await ide.waitForState("running");
    await ide.page.getByRole("button", { name: "Pause" }).click();
    await ide.waitForState("pause");
    expect(await ide.page.locator(".run-place .badge").textContent()).toBe("SVC");
  });
});
