import { resolve } from "node:path";
import { app, type BrowserWindow, dialog, Menu } from "electron";
import { UserError } from "../../emulator/text";
import { systemLanguage } from "../../main/language";
import { userDataFolder } from "../../main/paths";
import { createServices, type Services } from "../../main/services";
import { openPath } from "../open-path";
import { lockDown, serveOnlyOurPage } from "./security";
import { createWindow } from "./window";

/** The user's arguments: without the executable, the app's folder, and Chromium's switches. */
function pathArgument(argv: readonly string[], folder: string): string | undefined {
  const words = argv.slice(1).filter((word) => !word.startsWith("-"));
  const path = words[app.isPackaged ? 0 : 1];
  return path === undefined ? undefined : resolve(folder, path);
}

async function open(services: Services, path: string | undefined): Promise<void> {
  try {
    if (path !== undefined) await openPath(services, path);
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    const language = services.context.settings.value.preferences.language ?? systemLanguage();
    void app.whenReady().then(() => dialog.showMessageBox({ type: "error", message: error.text[language] }));
  }
}

async function start(): Promise<void> {
  const services = createServices(userDataFolder());
  let window: BrowserWindow | undefined;
  lockDown();
  Menu.setApplicationMenu(null);
  app.on("second-instance", (_event, _argv, _folder, data) => {
    if (window?.isMinimized()) window.restore();
    window?.focus();
    void open(services, (data as { path?: string }).path);
  });
  app.on("open-file", (event, path) => {
    event.preventDefault();
    void open(services, path);
  });
  app.on("window-all-closed", () => app.quit());
  app.once("will-quit", (event) => {
    event.preventDefault();
    void services.close().finally(() => app.exit());
  });
  await Promise.all([open(services, pathArgument(process.argv, process.cwd())), app.whenReady()]);
  serveOnlyOurPage();
  window = createWindow(services);
}

/** Opens the IDE's window, or hands the request to the one that is already open. */
export function runDesktopApp(): void {
  if (app.requestSingleInstanceLock({ path: pathArgument(process.argv, process.cwd()) })) void start();
  else app.quit();
}
