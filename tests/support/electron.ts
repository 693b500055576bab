import { describe } from "vitest";
import { lacksElectron } from "./ide";
import { skipOrFail } from "./tools";

/** Like `describe`, for tests that need real Electron and a display. */
export function describeWithElectron(title: string, body: () => void): void {
  const missing = lacksElectron();
  if (missing) skipOrFail(title, missing);
  else describe(title, body);
}
