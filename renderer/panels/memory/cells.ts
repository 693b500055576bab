import type { MemoryWindow } from "../../../main/api/inspect";

export type CellSize = 1 | 2 | 4;

/** The part of a word that a cell at an address shows. */
function cellOf(word: number, address: number, size: CellSize, bigEndian: boolean): number {
  const offset = address % 4;
  return (word >>> (8 * (bigEndian ? 4 - size - offset : offset))) % 2 ** (8 * size);
}

/** `null` where nothing is mapped, `undefined` outside what was fetched. */
export function readCell(memory: MemoryWindow | null, address: number, size: CellSize): number | null | undefined {
  const word = memory?.words[Math.floor((address - memory.address) / 4)];
  return memory && typeof word === "number" ? cellOf(word, address, size, memory.bigEndian) : word;
}

/** What the D-cache and memory each hold for a cell, if they disagree. */
export function cellDifference(
  memory: MemoryWindow,
  address: number,
  size: CellSize,
): { cache: number; memory: number } | null {
  const word = memory.differences[address - (address % 4)];
  if (!word) return null;
  const [cache, ram] = [word.cache, word.memory].map((each) => cellOf(each, address, size, memory.bigEndian));
  return cache === ram ? null : { cache, memory: ram };
}

/** The most bytes, a power of two, whose address, digits and text fit in so many characters. */
export function bytesPerRowIn(characters: number, size: CellSize): number {
  return [32, 16, 8].find((bytes) => 13 + (bytes / size) * (2 * size + 1) + bytes <= characters) ?? 4;
}
