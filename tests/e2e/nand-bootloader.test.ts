import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { decode } from "fast-png";
import { describe, expect, it } from "vitest";
import { CLI, Ide, ROOT } from "../support/ide";
import { describeWith } from "../support/tools";

const RED = [0xff, 0, 0];
const BLUE = [0, 0, 0xff];
const WHITE = [0xff, 0xff, 0xff];
const NAVY = [0x10, 0x18, 0x31];

describe("the NAND boot loader lab", () => {
  it.each(["nand", "nor"])("starts from %s and draws, as a screenshot shows", (boot) => {
    const scratch = mkdtempSync(join(tmpdir(), "screenshot-"));
    try {
      const file = join(scratch, "lcd.png");
      const words = [
        "run",
        join(ROOT, "labs", "nand-bootloader"),
        "--boot",
        boot,
        "--for",
        "60ms",
        "--json",
        "--screenshot",
        file,
      ];
      const result = JSON.parse(spawnSync(process.execPath, [CLI, ...words], { encoding: "utf8" }).stdout);
      expect([result.findings, result.registers.r15 >>> 24, result.leds.at(-1)]).toMatchObject([
        [],
        0x30,
        { name: "LED1", on: true },
      ]);
      const { width, height, data } = decode(readFileSync(file));
      const pixel = (x: number, y: number) => [...data.subarray(3 * (y * width + x), 3 * (y * width + x + 1))];
      expect([width, height, pixel(0, 0), pixel(180, 47), pixel(239, 319)]).toEqual([240, 320, RED, BLUE, NAVY]);
    } finally {
      rmSync(scratch, { recursive: true });
    }
  });
});

describeWith(["chromium"], "the NAND boot loader lab in the IDE", () => {
  it("shows its pixels, draws where the mouse touches, and shows the program in the chip", async () => {
    const ide = await Ide.launch({ template: "nand-bootloader" });
    try {
      await ide.waitForState("entry");
      await ide.showPanel("LCD");
      await ide.run();
      const canvas = ide.panel("lcd").locator("canvas");
      const pixel = (x: number, y: number) => () =>
        canvas.evaluate(
          (element: HTMLCanvasElement, at) =>
            [...(element.getContext("2d")?.getImageData(at.x, at.y, 1, 1).data ?? [])].slice(0, 3),
          { x, y },
        );
      await expect.poll(pixel(20, 20), { timeout: 60_000 }).toEqual(RED);
      expect(await pixel(60, 240)()).toEqual(NAVY);

      const { width = 0, height = 0 } = (await canvas.boundingBox()) ?? {};
      await canvas.click({ position: { x: width / 4, y: (3 * height) / 4 } });
      await expect.poll(pixel(60, 240), { timeout: 60_000 }).toEqual(WHITE);
      expect(await pixel(180, 240)()).toEqual(NAVY);

      await ide.showPanel("Storage");
      const branch = ide.panel("storage").locator('[data-index="3"]');
      expect(await branch.textContent()).toBe("EA");
      await branch.click();
      await ide.panel("storage").getByRole("button", { name: "Bit 0 is 0: flip it" }).click();
      await branch.getByText("EB").waitFor();
      expect(ide.errors).toEqual([]);
    } finally {
      await ide.close();
    }
  }, 180_000);
});
