// Photographs the built IDE:
//   npx tsx scripts/screenshot.ts OUT.png [--lab TEMPLATE|FOLDER] [--theme dark] [--language zh] [--size 1920x1080]
//     [--layout Memory] [--run MS] [--pause] [--panel TITLE]... [--command TITLE]... [--all] [--electron]
// `--all` takes both themes in both languages, as OUT-light-en.png and so on.
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { Ide, type IdeOptions } from "../tests/support/ide";

const SETTLE_MS = 500;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    lab: { type: "string" },
    theme: { type: "string", default: "light" },
    language: { type: "string", default: "en" },
    size: { type: "string", default: "1366x768" },
    layout: { type: "string" },
    run: { type: "string" },
    pause: { type: "boolean" },
    panel: { type: "string", multiple: true, default: [] },
    command: { type: "string", multiple: true, default: [] },
    all: { type: "boolean" },
    electron: { type: "boolean" },
  },
});
const [output = "screenshot.png"] = positionals;
const { lab, theme, language, electron } = values;

const ide = await Ide.launch({
  ...(lab && (existsSync(lab) ? { folder: resolve(lab) } : { template: lab })),
  ...({ theme, language, electron, size: values.size.split("x").map(Number) } as IdeOptions),
});

async function shoot(path: string): Promise<void> {
  await ide.page.mouse.move(0, 0);
  await ide.page.waitForTimeout(SETTLE_MS);
  await ide.page.screenshot({ path });
  console.log(path);
}

try {
  if (lab)
    await ide.page
      .locator(".run-place")
      .waitFor({ timeout: 10_000 })
      .catch(() => console.log("No program was loaded."));
  if (values.layout) await ide.command(`${values.layout} layout`);
  if (values.run) {
    await ide.run();
    await ide.page.waitForTimeout(Number(values.run));
  }
  if (values.pause) await ide.page.keyboard.press("F6");
  for (const title of values.panel) await ide.showPanel(title);
  for (const title of values.command) await ide.command(title);
  if (!values.all) await shoot(output);
  for (const [language, languageTitle] of values.all ? Object.entries({ en: "English", zh: "简体中文" }) : []) {
    await ide.command(languageTitle);
    for (const theme of ["light", "dark"]) {
      await ide.command(`${theme} theme`);
      await shoot(output.replace(/\.png$/, `-${theme}-${language}.png`));
    }
  }
  for (const error of ide.errors) console.error(error);
} finally {
  await ide.close();
}
