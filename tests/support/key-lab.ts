import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import type { Ide } from "./ide";

/** From the welcome page: makes the key lab, moves its LED, and takes the key's interrupt at a breakpoint. */
export async function workThroughKeyLab(ide: Ide): Promise<void> {
  const { page } = ide;
  await page.locator('[data-template="key-interrupt"]').click();
  await page.getByRole("button", { name: "Create" }).click();
  await ide.editor("start.s").waitFor();
  await ide.waitForState("entry");

  const source = join(ide.scratch, "key-interrupt", "start.s");
  const lines = readFileSync(source, "utf8").split("\n");
  const toggling = lines.findIndex((line) => /eor\s+r1, r1, #LED1$/.test(line)) + 1;
  await ide.goToLine(toggling);
  await page.keyboard.press("End");
  await page.keyboard.type(" << 1");
  await page.keyboard.press("F9");
  await page.locator(".breakpoint-gutter .breakpoint-dot").waitFor();

  await ide.run();
  await ide.waitForState("running");
  expect(readFileSync(source, "utf8")).toContain("#LED1 << 1");
  await ide.panel("interrupts").getByText("Every gate is open").waitFor();
  const lit = (name: string) => ide.panel("board").getByRole("img", { name }).getAttribute("data-lit");
  expect(await lit("LED2")).toBe("false");

  await ide.panel("board").getByRole("button", { name: "K1" }).click();
  await ide.waitForState("breakpoint");
  expect(await page.locator(".run-place .badge").textContent()).toBe("IRQ");
  await expect.poll(() => page.locator(".current-line").textContent()).toContain("#LED1 << 1");
  expect(await lit("LED2")).toBe("false");

  await page.getByRole("button", { name: "Continue", exact: true }).click();
  await expect.poll(() => lit("LED2")).toBe("true");
  expect(await lit("LED1")).toBe("false");
  expect(ide.errors).toEqual([]);
}
