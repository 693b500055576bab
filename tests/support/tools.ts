import { describe, it } from "vitest";
import { findTool } from "./find-tool";

export { findTool };

/** Like `describe`, for tests that need system tools. A missing tool skips them by name; in CI it fails them. */
export function describeWith(tools: string[], title: string, body: () => void): void {
  const missing = tools.filter((tool) => !findTool(tool));
  if (missing.length === 0) describe(title, body);
  else skipOrFail(title, missing.join(", "));
}

export function skipOrFail(title: string, missing: string): void {
  if (process.env.CI) {
    it(title, () => {
      throw new Error(`${missing} is not installed`);
    });
  } else {
    process.stderr.write(`Skipped "${title}": ${missing} is not installed.\n`);
    it.skip(`${title} (needs ${missing})`, () => {});
  }
}
