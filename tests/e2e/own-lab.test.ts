import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { SHOW_R0, START_S } from "../../main/projects/testing/labs";
import { steppingstone } from "../support/command";
import { Ide } from "../support/ide";
import { labFolder } from "../support/scratch";
import { describeWith } from "../support/tools";

const JZ2440_LAB = {
  Makefile:
    "led.bin:\n\tarm-linux-gcc -c start.S main.c\n\tarm-linux-ld -Ttext 0 start.o main.o -o led_elf\n\tarm-linux-objcopy -O binary led_elf $@\n",
  "start.S": START_S,
  "main.c": "int main(void) { *(volatile int *)0x56000050 = 0x100; *(volatile int *)0x56000054 = 0; return 0; }",
};

describeWith(["chromium", "arm-none-eabi-gcc", "make"], "a course's folder in the IDE", () => {
  it("offers its labs, asks for trust, and shows the board that it guessed", async () => {
    const inFolder = Object.entries(JZ2440_LAB).map(([name, content]) => [`01 led/${name}`, content]);
    const ide = await Ide.launch({ files: { ...Object.fromEntries(inFolder), "02 key/Makefile": "" } });
    onTestFinished(() => ide.close());
    const { page } = ide;
    await ide.panel("labs").getByRole("button", { name: "01 led" }).click();
    await page.getByRole("tab", { name: "main.c" }).waitFor();
    await page.keyboard.press("F7");
    await page.getByRole("button", { name: "Trust and build" }).click();
    await ide.waitForState("entry");
    await ide.showPanel("Build log");
    expect(await ide.panel("build-log").innerText()).toContain("arm-linux- is mapped");

    await page.locator('[data-setup="jz2440 nand"]').click();
    const settings = ide.panel("lab-settings");
    await settings.getByText("It drives GPF4").waitFor();
    await settings.getByRole("button", { name: "mini2440" }).click();
    await page.locator('[data-setup="mini2440 nand"]').waitFor();
    expect(await settings.innerText()).toContain("This program looks written for the");
    expect(ide.errors).toEqual([]);
  });
});

describe("steppingstone build", () => {
  it("writes the build folder or the file asked for, and tells wrong use from a failed build", () => {
    const folder = labFolder({ "a.s": `${SHOW_R0}\n b .`, "bad/a.s": "\n mov r0, #0x101" });
    const source = join(folder, "a.s");
    expect(steppingstone("build", source).status).toBe(0);
    expect(steppingstone("build", source, "-o", join(folder, "out", "a.hex")).status).toBe(0);
    expect(["build/a.elf", "build/a.bin", "out/a.hex"].filter((path) => !existsSync(join(folder, path)))).toEqual([]);
    expect(steppingstone("build", join(folder, "bad"))).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^a\.s:2:\d+: error: /),
    });
    expect(steppingstone("build", source, "-o", "a.txt").status).toBe(2);
    expect(steppingstone("new", "no-such-template", join(folder, "new")).status).toBe(2);
  });
});
