import type { Language, Text } from "../../main/api/common";
import { useApp } from "./app-state";

/** A plain string is a name or number that reads the same in both languages. */
export type Words = Text | string;

/** `t(words)`, or `t("Run", "运行")`. */
export interface Translate {
  (words: Text): string;
  (en: string, zh: string): string;
}

export function text(en: string, zh: string): Text {
  return { en, zh };
}

function translator(language: Language): Translate {
  return (first: Words, zh: string = "") => (typeof first === "string" ? text(first, zh) : first)[language];
}

const TRANSLATORS = { en: translator("en"), zh: translator("zh") };

export function useText(): Translate {
  return TRANSLATORS[useApp((app) => app.preferences.language)];
}

/** For components that take either kind of words. */
export function useWords(): (words: Words) => string {
  const t = useText();
  return (words) => (typeof words === "string" ? words : t(words));
}

/** Outside React: the words in the present language. */
export function say(words: Words): string {
  return typeof words === "string" ? words : words[useApp.getState().preferences.language];
}
