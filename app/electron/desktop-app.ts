import { resolve } from "node:path";
import { app, type BrowserWindow, dialog, Menu } from "electron";
import type { DesktopServices } from "../desktop-services";
import { loadBackend } from "../load-backend";
import { lockDown, serveOnlyOurPage } from "./security";
import { createWindow, followTheme } from "./window";

/** The user's argument: without the executable, the app's folder, and Chromium's switches. */
function pathArgument(): string | undefined {
  const words = process.argv.slice(1).filter((word) => !word.startsWith("-"));
  const path = words[app.isPackaged ? 0 : 1];
  return path === undefined ? undefined : resolve(path);
}

async function open(services: DesktopServices, path: string | undefined): Promise<void> {
  const message = path === undefined ? null : await services.open(path);
  if (message) void dialog.showMessageBox({ type: "error", message });
}

async function startServices(): Promise<DesktopServices> {
  const services = (await loadBackend().loadDesktopServices()).createDesktopServices();
  followTheme(services);
  app.once("will-quit", (event) => {
    event.preventDefault();
    void services.close().finally(() => app.exit());
  });
  await open(services, pathArgument());
  return services;
}

async function start(): Promise<void> {
  let window: BrowserWindow | undefined;
  let starting: Promise<DesktopServices> | undefined;
  // They start when the page first asks, so that the two processes load their code at the same time.
  const services = (): Promise<DesktopServices> => {
    starting ??= app.whenReady().then(startServices);
    return starting;
  };
  lockDown();
  Menu.setApplicationMenu(null);
  app.on("second-instance", async (_event, _argv, _folder, data) => {
    if (window?.isMinimized()) window.restore();
    window?.focus();
    await open(await services(), (data as { path?: string }).path);
  });
  app.on("open-file", async (event, path) => {
    event.preventDefault();
    await open(await services(), path);
  });
  app.on("window-all-closed", () => app.quit());
  await app.whenReady();
  serveOnlyOurPage();
  window = createWindow(services);
}

/** Opens the IDE's window, or hands the request to the one that is already open. */
export function runDesktopApp(): void {
  if (app.requestSingleInstanceLock({ path: pathArgument() })) void start();
  else app.quit();
}
