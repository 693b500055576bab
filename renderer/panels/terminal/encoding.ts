export type Encoding = "utf-8" | "gbk";

const REPLACEMENT = "\ufffd";
const QUESTION_MARK = 0x3f;
let gbkCodes: Map<string, number[]> | undefined;

/** GBK read as UTF-8 is mostly invalid, while a stray byte does not outweigh real UTF-8 text. */
export class EncodingGuess {
  private readonly decoder = new TextDecoder();
  private lead = 0;

  get encoding(): Encoding {
    return this.lead < 0 ? "gbk" : "utf-8";
  }

  add(bytes: Uint8Array): void {
    for (const character of this.decoder.decode(bytes, { stream: true })) {
      if (character > "\x7f") this.lead += character === REPLACEMENT ? -1 : 1;
    }
  }
}

export function encode(typed: string, encoding: Encoding): number[] {
  if (encoding === "utf-8") return [...new TextEncoder().encode(typed)];
  return [...typed].flatMap((character) =>
    character <= "\x7f" ? [character.charCodeAt(0)] : (gbkTable().get(character) ?? [QUESTION_MARK]),
  );
}

/** Browsers decode GBK but cannot encode it, so the table is made by decoding every pair. */
function gbkTable(): Map<string, number[]> {
  if (gbkCodes) return gbkCodes;
  gbkCodes = new Map();
  const decoder = new TextDecoder("gbk");
  for (let first = 0x81; first <= 0xfe; first++) {
    for (let second = 0x40; second <= 0xfe; second++) {
      const character = decoder.decode(Uint8Array.of(first, second));
      if (!gbkCodes.has(character)) gbkCodes.set(character, [first, second]);
    }
  }
  return gbkCodes;
}
