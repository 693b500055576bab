const LARGEST = 0xffffffff;
const FORMS = [
  [/^(?:0x|&)([\da-f]+)[ul]*$/i, 16],
  [/^(?:0b|2_)([01]+)[ul]*$/i, 2],
  [/^([1-9]\d*)[ul]*$/i, 10],
] as const;

/** A 32-bit number as C, GNU as or armasm writes it. */
export function parseLiteral(word: string): number | null {
  for (const [form, base] of FORMS) {
    const value = Number.parseInt(form.exec(word)?.[1] ?? "", base);
    if (value <= LARGEST) return value;
  }
  return null;
}
