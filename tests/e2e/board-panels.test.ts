import { afterAll, beforeAll, expect, it } from "vitest";
import { Ide } from "../support/ide";
import { templateSource } from "../support/labs";
import { describeWith } from "../support/tools";

describeWith(["chromium"], "the board and interrupt panels", () => {
  let ide: Ide;
  const key = (name: string) => ide.panel("board").getByRole("button", { name, exact: true });
  const lit = () => ide.panel("board").getByRole("img", { name: "LED1" }).getAttribute("data-lit");
  const verdict = () => ide.panel("interrupts").locator(".path-verdict").innerText();
  const choose = (name: string) => ide.panel("interrupts").getByRole("radio", { name, exact: true }).click();

  beforeAll(async () => {
    ide = await Ide.launch({ template: "key-interrupt" });
    await ide.waitForState("entry");
    await ide.run();
    await ide.panel("interrupts").getByText("has not asked yet").waitFor();
  });
  afterAll(() => ide.close());

  it("press a key by mouse and by keyboard, and hold it", async () => {
    await key("K1").click();
    await expect.poll(lit).toBe("true");
    await expect.poll(() => key("K1").getAttribute("aria-pressed")).toBe("false");
    await ide.page.keyboard.press("Alt+1");
    await expect.poll(lit).toBe("false");
    await key("K3").click({ modifiers: ["Shift"] });
    await expect.poll(() => key("K3").getAttribute("aria-pressed")).toBe("true");
  });

  it("show the gate where another key is stuck, and who wrote it", async () => {
    const line =
      templateSource("key-interrupt")
        .split("\n")
        .findIndex((each) => each.includes("GPG0 = EINT8")) + 2;
    await key("K2").click();
    await expect.poll(verdict).toMatch(new RegExp(`GPG3 is set to input[^]*0x00000082[^]*start.s:${line}`));
    expect(await ide.panel("interrupts").locator("[data-stuck]").innerText()).toContain("GPGCON");
  });

  it("drive a pin, raise a source and expire a timer, and log the exceptions", async () => {
    const panel = ide.panel("interrupts");
    await choose("Pins");
    await panel
      .getByRole("row", { name: /^EINT8 / })
      .getByText("Low")
      .click();
    await expect.poll(lit).toBe("true");
    await choose("Timers");
    await panel.getByRole("button", { name: "Expire TIMER0 now" }).click();
    await choose("Sources");
    await expect.poll(() => panel.getByRole("row", { name: /^TIMER0/ }).innerText()).toContain("pending");
    await panel.getByLabel("Only those in use").check();
    await expect
      .poll(() => panel.locator("tbody td:first-child").allInnerTexts())
      .toEqual(["EINT8_23", "EINT8", "TIMER0"]);
    await panel.getByRole("button", { name: "Raise EINT8 once" }).click();
    await expect.poll(lit).toBe("false");
    await ide.showPanel("Exceptions");
    await expect.poll(() => ide.panel("exceptions").getByRole("button", { name: "EINT8" }).count()).toBe(4);
    expect(ide.errors).toEqual([]);
  });
});
