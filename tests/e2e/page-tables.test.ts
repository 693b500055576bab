import { afterAll, beforeAll, expect, it } from "vitest";
import { describeWithElectron } from "../support/electron";
import { Ide } from "../support/ide";
import { describeWith } from "../support/tools";

function readsAWalk(electron: boolean): void {
  let ide: Ide;
  beforeAll(async () => {
    ide = await Ide.launch({ template: "mmu-remap", electron });
  });
  afterAll(() => ide?.close());

  it("runs mmu-remap and reads a walk", async () => {
    await ide.waitForState("entry");
    await ide.showPanel("Page tables");
    const panel = ide.panel("page-tables");
    await ide.run();
    await panel.getByText("MMU on").waitFor();
    await panel.getByRole("button", { name: /30000000–33FFFFFF\s*64 MB/ }).waitFor();

    await panel.getByLabel("Address to translate").fill("A0000014");
    await ide.page.keyboard.press("Enter");
    await expect.poll(() => panel.getByRole("status").innerText()).toBe("0xA0000014 → 0x56000014 GPBDAT");
    expect(await panel.getByRole("listitem").locator("strong").allInnerTexts()).toEqual([
      "Split the address",
      "Read the level-1 descriptor",
      "Check the domain",
      "Check the permission",
      "Form the physical address",
    ]);
    expect(await panel.getByRole("listitem").nth(1).innerText()).toContain("0x30102800 holds 0x56000C12");

    await panel.getByLabel("Address to translate").fill("56000010");
    await ide.page.keyboard.press("Enter");
    await expect.poll(() => panel.getByRole("status").innerText()).toContain("0x56000010 → Section translation fault");
    expect(ide.errors).toEqual([]);
  });
}

describeWith(["chromium"], "the page tables in Chromium", () => readsAWalk(false));
describeWithElectron("the page tables in Electron", () => readsAWalk(true));
