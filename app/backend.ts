// All of `main`, and the commands. The two entry points load this one bundle through load-backend.ts.
export { runCommandLine } from "./cli/program";

/** Loaded when asked for, so that a command does not pay for it. */
export function loadDesktopServices(): Promise<typeof import("./desktop-services")> {
  return import("./desktop-services");
}
