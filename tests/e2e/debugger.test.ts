import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, it } from "vitest";
import { HANDLER, MAIN, START } from "../../main/session/debug/testing/sample";
import { Ide } from "../support/ide";
import { describeWith } from "../support/tools";

describeWith(["chromium", "arm-none-eabi-gcc", "gdb-multiarch"], "debugging C in the IDE", () => {
  let ide: Ide;
  const row = (expression: string) => ide.panel("variables").locator(`[data-expression="${expression}"]`).first();
  const shown = (expression: string) => row(expression).locator(".variables-value").innerText();

  beforeAll(async () => {
    ide = await Ide.launch({ files: { "start.s": START, "main.c": MAIN, "handler.c": HANDLER } });
    await ide.openFile("main.c");
    await ide.goToLine(MAIN.split("\n").findIndex((line) => line.includes("sink = sum")) + 1);
    await ide.page.keyboard.press("F9");
    await ide.run();
    await ide.waitForState("breakpoint");
  });
  afterAll(() => ide?.close());

  it("shows, watches and edits variables, in the running frame and in a caller", async () => {
    await ide.showPanel("Variables");
    await expect.poll(() => shown("p")).toBe("{x = 1, y = 2}");
    await ide.page.getByLabel("Expression to watch").fill("sum * scale");
    await ide.page.keyboard.press("Enter");
    await expect.poll(() => shown("sum * scale")).toBe("15");

    await row("p").click();
    await row("p.y").waitFor();
    await row("scale").dblclick();
    await ide.page.keyboard.type("0x10\n");
    await expect.poll(() => shown("sum * scale")).toBe("80");
    await expect.poll(() => row("scale").locator(".changed").count()).toBe(1);

    await ide
      .editor("main.c")
      .locator(".cm-line", { hasText: "sink = sum" })
      .hover({ position: { x: 86, y: 8 } });
    await expect.poll(() => ide.page.locator(".variables-hover").innerText()).toMatch(/sum\s+5\s+int/);

    await ide.showPanel("Call stack");
    await ide.panel("call-stack").getByText("forward").click();
    await expect.poll(() => ide.page.locator(".call-stack-line").innerText()).toContain("return distance");
    await ide.showPanel("Variables");
    await expect.poll(() => shown("node")).toContain("<first>");
    expect(ide.errors).toEqual([]);
  });

  it("lets GDB look at the same machine", async () => {
    await ide.command("GDB server");
    await ide.page.getByRole("textbox", { name: "Port" }).fill("0");
    await ide.page.keyboard.press("Enter");
    const command = await ide.page.getByRole("textbox", { name: "In GDB" }).inputValue();
    const args = [
      "-nx",
      "-batch",
      "-ex",
      "set remotetimeout 60",
      "-ex",
      command,
      "-ex",
      "print/x $cpsr & 0x1f",
      "-ex",
      "disconnect",
    ];
    expect((await promisify(execFile)("gdb-multiarch", args)).stdout).toContain("= 0x13");
    await ide.page.getByRole("button", { name: "Stop the server" }).click();
    await ide.page.getByRole("button", { name: "Start" }).waitFor();
  });
});
