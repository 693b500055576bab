const strictUtf8 = new TextDecoder("utf-8", { fatal: true });

/** Compilers on Chinese Windows store paths and names in GBK. */
export function decodeText(bytes: Uint8Array): string {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return new TextDecoder("gbk").decode(bytes);
  }
}
