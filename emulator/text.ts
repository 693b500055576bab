/**
 * Words for the user, in both languages. Errors and findings are made far from the screen,
 * so they carry both and whoever shows them picks one. The type leaves none untranslated.
 */
export interface Text {
  readonly en: string;
  readonly zh: string;
}

export type Language = keyof Text;

export function text(en: string, zh: string): Text {
  return { en, zh };
}

/** A failure that the user can mend, as opposed to a fault of ours. */
export class UserError extends Error {
  constructor(readonly text: Text) {
    super(text.en);
  }
}

/** `0x` and upper-case digits, unsigned. */
export function hex(value: number, digits = 8): string {
  return `0x${(value >>> 0).toString(16).toUpperCase().padStart(digits, "0")}`;
}
