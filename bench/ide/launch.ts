import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { chromium } from "playwright-core";
import { createLab } from "../../main/projects/templates";
import { addressOf, ELECTRON_SWITCHES, electronBinary, ROOT } from "../../tests/support/ide";
import { scratch } from "../harness";
import { electron, report } from "./tools";

const LAUNCHES = 9;
/** Driving a starting app would slow it down, so nothing is attached until it is surely up. */
const UNDISTURBED_MS = 4000;

/** From the start of the process to the end of the first frame with the file's text, with a new data folder. */
export async function timeLaunch(folder: string, words: string): Promise<number> {
  const env = { ...process.env, STEPPINGSTONE_HOME: mkdtempSync(join(scratch, "home-")) };
  const started = Date.now();
  const app = spawn(electronBinary() ?? "", [...ELECTRON_SWITCHES, "--remote-debugging-port=0", ROOT, folder], { env });
  try {
    const [address] = await Promise.all([addressOf(app, "stderr"), sleep(UNDISTURBED_MS)]);
    const [page] = (await chromium.connectOverCDP(address, { noDefaults: true })).contexts()[0].pages();
    await page.locator(".cm-content[contenteditable=true]", { hasText: words }).waitFor();
    const drawn = 'performance.timeOrigin + performance.getEntriesByName("first-screen")[0].startTime';
    return (await page.evaluate<number>(drawn)) - started;
  } finally {
    app.kill();
    await once(app, "exit");
  }
}

export async function launching(): Promise<void> {
  if (!electron) return;
  const folder = join(scratch, "key");
  await createLab("key-interrupt", folder);
  const samples: number[] = [];
  for (let launch = 0; launch < LAUNCHES; launch++) samples.push(await timeLaunch(folder, "K1"));
  report("Launch to editable text", samples);
}
