import { it, onTestFinished } from "vitest";
import { describeWithElectron } from "../support/electron";
import { Ide } from "../support/ide";
import { workThroughKeyLab } from "../support/key-lab";
import { describeWith } from "../support/tools";

const TITLE = "makes the key lab, edits it, stops in its handler in IRQ mode and sees the LED change";

async function tryIn(electron: boolean) {
  const ide = await Ide.launch({ electron });
  onTestFinished(() => ide.close());
  await workThroughKeyLab(ide);
}

describeWith(["chromium"], "in Chromium, through serve", () => it(TITLE, () => tryIn(false)));
describeWithElectron("in Electron", () => it(TITLE, () => tryIn(true)));
