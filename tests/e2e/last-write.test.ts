import { expect, it, onTestFinished } from "vitest";
import { Ide } from "../support/ide";
import { lineOf, templateSource } from "../support/labs";
import { describeWith } from "../support/tools";

const START = templateSource("timer-interrupt")
  .replace("15625 - 1", "100")
  .replace("b       idle", "b       main")
  .replace("b       irq_handler", "b       on_timer\n        .org    0x1C")
  .replace(/irq_handler:[\s\S]*/, "");

const MAIN = `static volatile struct { int ticks[4]; int balance; } bank = { .balance = 100 };
static int count;

void __attribute__((interrupt("IRQ"))) on_timer(void) {
  ((volatile int *)bank.ticks)[count++ % 5] = -1;
  *(volatile int *)0x4A000000 = 1 << 10;
  *(volatile int *)0x4A000010 = 1 << 10;
}

int main(void) {
  while (count < 7 || bank.balance == 100)
    ;
  count = 0; // corrupted by now
  for (;;)
    ;
}
`;

describeWith(["chromium", "arm-none-eabi-gcc"], "a corrupted variable", () => {
  it("leads back to the interrupt handler that wrote it", async () => {
    const lab = '{ "version": 1, "board": "mini2440", "boot": "ram", "sources": ["start.s", "main.c"] }';
    const ide = await Ide.launch({ files: { "lab.json": lab, "start.s": START, "main.c": MAIN } });
    onTestFinished(() => ide.close());
    await ide.waitForState("entry");
    await ide.openFile("main.c");
    await ide.goToLine(lineOf(MAIN, "corrupted by now"));
    await ide.page.keyboard.press("F9");
    await ide.run();
    await ide.waitForState("breakpoint");

    await ide.showPanel("Variables");
    const variables = ide.panel("variables");
    await variables.getByRole("textbox").fill("bank.balance");
    await ide.page.keyboard.press("Enter");
    const row = variables.locator('[data-expression="bank.balance"]');
    await expect.poll(() => row.innerText()).toContain("-1");
    await row.click({ button: "right" });
    await ide.page.getByRole("menuitem", { name: "Go to the last write" }).click();
    await ide.waitForState("travel");

    await expect.poll(() => row.innerText()).toContain("100");
    await ide.showPanel("Call stack");
    await expect
      .poll(() => ide.panel("call-stack").innerText())
      .toMatch(/on_timer[\s\S]*main\.c:5[\s\S]*TIMER0[\s\S]*main/);
  });
});
