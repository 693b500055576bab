import axe from "axe-core";
import { afterAll, beforeAll, expect, it } from "vitest";
import { Ide } from "../support/ide";
import { describeWith } from "../support/tools";

const QUIET_MS = 80;

describeWith(["chromium"], "axe finds no serious violation", () => {
  let ide: Ide;

  async function violations(within = "html"): Promise<string[]> {
    const { violations } = await ide.page.evaluate(
      (selector) => window.axe.run(selector, { resultTypes: ["violations"] }),
      within,
    );
    return violations
      .filter(({ impact }) => impact === "serious" || impact === "critical")
      .flatMap(({ id, nodes }) =>
        nodes.slice(0, 3).map(({ html, any }) => `${id}: ${html.slice(0, 140)} ${any[0]?.message ?? ""}`),
      );
  }

  /** A panel is empty until the machine answers, and axe must see what it then draws. */
  async function drawn(): Promise<void> {
    const count = () => ide.page.locator(".dock *").count();
    await ide.page.waitForFunction(() => !document.querySelector("[data-panel]:empty"));
    for (let before = 0; before !== (await count()); ) {
      before = await count();
      await ide.page.waitForTimeout(QUIET_MS);
    }
  }

  beforeAll(async () => {
    ide = await Ide.launch();
    await ide.page.evaluate(axe.source);
  });
  afterAll(() => ide?.close());

  it("on the welcome page and in its dialog", async () => {
    await ide.page.locator("[data-template]").first().waitFor();
    expect(await violations()).toEqual([]);
    await ide.page.locator('[data-template="key-interrupt"]').click();
    await ide.page.getByRole("dialog").waitFor();
    expect(await violations(".dialog")).toEqual([]);
    await ide.page.getByRole("button", { name: "Create" }).click();
    await ide.waitForState("entry");
    await ide.run();
    await ide.panel("interrupts").getByText("Every gate is open").waitFor();
    await ide.page.keyboard.press("F6");
    await ide.waitForState("pause");
  });

  it.each([
    ["Code", "Light", "English"],
    ["Interrupts", "Dark", "简体中文"],
    ["Memory", "Light", "简体中文"],
    ["Timeline", "Dark", "English"],
  ])("in the %s layout (%s, %s)", async (layout, theme, language) => {
    for (const title of [`${layout} layout`, `${theme} theme`, language]) await ide.command(title);
    await drawn();
    expect(await violations()).toEqual([]);
  });

  it("in the palette, or in any panel", async () => {
    await ide.page.keyboard.press("F1");
    await ide.page.locator(".palette input").fill(">Show: ");
    const found = await violations(".palette");
    const titles = await ide.page
      .getByRole("option")
      .filter({ hasText: /^Show: / })
      .allTextContents();
    await ide.page.keyboard.press("Escape");
    for (const title of titles) {
      await ide.command(title);
      await drawn();
      found.push(...(await violations(".dv-active-group")).map((violation) => `${title}: ${violation}`));
    }
    expect(titles.length).toBeGreaterThan(15);
    expect([found, ide.errors]).toEqual([[], []]);
  });
});
