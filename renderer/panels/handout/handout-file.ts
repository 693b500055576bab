import type { Language } from "../../../main/api/common";
import type { Entry } from "../../../main/api/files";

/** The lab's handout, in this language if it has a choice. */
export function handoutFile(entries: readonly Entry[], language: Language): string | undefined {
  return [`handout.${language}.md`, "handout.md", "handout.en.md", "handout.zh.md", "readme.md"]
    .map((name) => entries.find((entry) => entry.path.toLowerCase() === name)?.path)
    .find(Boolean);
}

export function hasHandout(entries: readonly Entry[]): boolean {
  return handoutFile(entries, "en") !== undefined;
}
