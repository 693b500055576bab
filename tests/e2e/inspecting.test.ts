import { readFileSync } from "node:fs";
import type { Locator } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { WITH_CACHES } from "../../main/session/views/inspect/testing/inspected";
import { Ide } from "../support/ide";
import { describeWith } from "../support/tools";

/** Dirties a line and cleans it, then echoes UART0, toggling LED1's pin at each byte. A `!` makes it abort. */
const PROGRAM = `
_start: ldr r0, =0x30100000 + 0x500 * 4
  ldr r1, =0x50000C12
  str r1, [r0]
  ldr r1, =0x56000C12
  str r1, [r0, #0x60 * 4]
  ${WITH_CACHES}
  ldr r4, =counter
  ldr r1, [r4]
  mov r6, #0x2A
store: str r6, [r4]
  mcr p15, 0, r4, c7, c10, 1
  ldr r5, =0x50000000
  ldr r7, =0x56000010
  mov r1, #1 << 10
  str r1, [r7]
echo: ldr r1, [r5, #0x10]
  tst r1, #1
  beq echo
  ldrb r0, [r5, #0x24]
  cmp r0, #'!'
  streq r0, [r0]
  strb r0, [r5, #0x20]
  ldr r1, [r7, #4]
  eor r1, r1, #1 << 5
  str r1, [r7, #4]
  b echo
  .data
  .align 5
counter: .word 0
`;

// The tests follow one run of the program, in order.
describeWith(["chromium"], "the panels that inspect the machine", () => {
  let ide: Ide;
  const textOf = (locator: Locator) => expect.poll(() => locator.innerText());
  const open = async (title: string, id: string): Promise<Locator> => {
    await ide.showPanel(title);
    return ide.panel(id);
  };
  const enter = async (box: Locator, typed: string): Promise<void> => {
    await box.fill(typed);
    await box.press("Enter");
  };
  const currentInstruction = () => ide.panel("disassembly").locator("[aria-current=true]");

  beforeAll(async () => {
    ide = await Ide.launch({ files: { "start.s": PROGRAM, "lab.json": '{ "version": 1, "board": "mini2440" }' } });
    await ide.waitForState("entry");
    await ide.command("Memory layout");
  });
  afterEach(() => expect(ide.errors).toEqual([]));
  afterAll(() => ide?.close());

  it("stop at a breakpoint set in the disassembly", async () => {
    const panel = await open("Disassembly", "disassembly");
    await enter(panel.getByLabel("Go to address"), "store");
    await textOf(panel.getByRole("listbox").getByRole("option", { selected: true })).toContain("store:");
    await panel.getByRole("listbox").press("Space");
    await ide.run();
    await ide.waitForState("breakpoint");
    await textOf(currentInstruction()).toMatch(/str\s+r6, \[r4\]/);
  });

  it("watch a cache line turn dirty and then clean", async () => {
    const caches = await open("Caches", "caches");
    const memory = await open("Memory", "memory");
    await enter(caches.getByLabel("Address to look up"), "counter");
    await enter(memory.getByLabel("Go to address"), "counter");
    const square = caches.getByRole("gridcell", { selected: true });
    const line = caches.locator("tr.selected");
    await textOf(line).toMatch(/Clean\s+00000000/);

    await ide.page.keyboard.press("F8");
    await textOf(line).toMatch(/Dirty\s+0000002A[\s0]+D=1[\s0]+D=0/);
    await expect.poll(() => square.getAttribute("title")).toContain("Dirty");
    await memory.getByText("D-cache 0x0000002A ≠ RAM 0x00000000").waitFor();

    await ide.page.keyboard.press("F8");
    await textOf(line).toMatch(/Clean\s+0000002A[\s0]+D=0[\s0]+D=0/);
    await expect.poll(() => square.getAttribute("title")).toContain("Clean");
    await memory.getByText("≠ RAM").waitFor({ state: "detached" });
  });

  it("go back to the last write of a cell, and of a register", async () => {
    await ide.panel("memory").getByRole("button", { name: "Go to the last write" }).click();
    await textOf(currentInstruction()).toMatch(/str\s+r6, \[r4\]/);
    const registers = await open("Registers", "registers");
    await registers.locator("[data-register=r6]").click({ button: "right" });
    await ide.page.getByRole("menuitem", { name: "Go to the last write" }).click();
    await textOf(registers.locator("[data-register=r6] .changed")).toBe("00000000");
  });

  it("edit a register and memory", async () => {
    const registers = ide.panel("registers");
    await registers.locator("[data-register=r9] button").click();
    await enter(registers.getByRole("textbox"), "-2");
    await textOf(registers.locator("[data-register=r9]")).toBe("FFFFFFFE");
    await registers.locator("[data-register=r9] button").press("Enter");
    await ide.page.keyboard.type("30000000\n");
    await textOf(registers.locator("[data-register=r9]")).toBe("30000000");

    const memory = ide.panel("memory");
    await enter(memory.getByLabel("Go to address"), "31000000");
    await textOf(memory.getByRole("rowheader").first()).toBe("31000000");
    await memory.getByRole("grid").pressSequentially("12345678");
    await memory.getByRole("radio", { name: "Byte" }).click();
    await textOf(memory.getByRole("row").first()).toMatch(/^31000000\s+78\s+56\s+34\s+12/);
  });

  it("scroll to the last byte of memory", async () => {
    const memory = ide.panel("memory");
    await enter(memory.getByLabel("Go to address"), "FFFFFE00");
    await textOf(memory.getByRole("rowheader").first()).toBe("FFFFFE00");
    await memory.getByRole("grid").hover();
    await ide.page.mouse.wheel(0, 5000);
    await textOf(memory.getByRole("rowheader").last()).toMatch(/^FFFFFFF[08]$/);
  });

  it("send typing to the program and show its echo", async () => {
    await ide.command("Remove all breakpoints");
    const terminal = await open("Terminal", "terminal");
    await ide.run();
    await ide.waitForState("running");
    await terminal.locator(".xterm").click();
    await ide.page.keyboard.type("ab");
    await ide.page.keyboard.insertText("好");
    await textOf(terminal.locator(".xterm-rows")).toContain("ab好");
  });

  it("show a peripheral register's fields and its last writer", async () => {
    const panel = await open("Peripherals", "device-registers");
    await panel.getByRole("searchbox").fill("gpbcon");
    const line = PROGRAM.split("\n").indexOf("  str r1, [r7]") + 1;
    await textOf(panel.getByRole("treeitem").last()).toMatch(new RegExp(`0x00000400[^]*start.s:${line}$`));
    await panel.getByText("GPBCON").click();
    await panel.getByRole("button", { name: "GPB5 0b01" }).waitFor();
    await ide.page.keyboard.press("ArrowLeft");
    await textOf(panel.locator(":focus[aria-expanded=false]")).toContain("GPBCON");
    await ide.page.keyboard.press("ArrowLeft");
    await textOf(panel.locator(":focus")).toMatch(/^GPIO/);
  });

  it("go to a hexadecimal address of a chip, and keep the keyboard there", async () => {
    const panel = await open("Storage", "storage");
    await enter(panel.getByLabel("Go to an address"), "20800");
    await panel.getByText("Block 1, page 1").waitFor();
    expect(await panel.locator(":focus").inputValue()).toBe("0x00020800");
  });

  it("open the page tables at the walk that aborts", async () => {
    await ide.panel("terminal").locator(".xterm").click();
    await ide.page.keyboard.type("!");
    await textOf(ide.panel("page-tables").getByRole("status")).toContain("Section translation fault");
    await ide.page.keyboard.press("F6");
    await ide.waitForState("pause");
  });

  it("export the timeline, and go back through it with the terminal", async () => {
    const timeline = await open("Timeline", "timeline");
    await timeline.getByText("LED1").waitFor();
    const download = ide.page.waitForEvent("download");
    await timeline.getByRole("button", { name: "Export the waveforms as VCD" }).click();
    expect(readFileSync(await (await download).path(), "utf8")).toMatch(/\$var wire 1 \S+ LED1 \$end/);

    await timeline.locator(".waves-tracks").click({ position: { x: 0, y: 8 } });
    await ide.waitForState("travel");
    const terminal = await open("Terminal", "terminal");
    await textOf(terminal.locator(".xterm-rows")).not.toContain("好");
  });
});
