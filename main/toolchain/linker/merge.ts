import { alignUp, ByteBuffer, SHF } from "../../program/elf";
import { lastAtOrBefore } from "../../program/search";
import type { InputSection, OutputSection } from "./model";

/** A string with its terminator, or a constant. */
interface Piece {
  /** One character for each byte. */
  readonly key: string;
  readonly owner: InputSection;
  readonly alignment: number;
  offset: number;
  /** The piece that ends with this one, and is stored in its stead. */
  within?: Piece;
}

interface Occurrence {
  readonly offset: number;
  readonly key: string;
  readonly alignment: number;
}

/** Stores equal constants and strings once, and a string that ends another inside it, as GNU ld does. */
export function mergeConstants(output: OutputSection): void {
  const groups = new Map<string, InputSection[]>();
  for (const section of output.inputs.filter(isMergeable)) {
    const kind = `${section.flags & SHF.STRINGS} ${section.entrySize} ${section.alignment}`;
    if (!groups.get(kind)?.push(section)) groups.set(kind, [section]);
  }
  for (const group of groups.values()) mergeGroup(group);
}

function isMergeable({ flags, entrySize, bytes, relocations, alignment }: InputSection): boolean {
  if (!(flags & SHF.MERGE) || bytes.length === 0 || relocations.length > 0) return false;
  if (flags & SHF.STRINGS) return entrySize === 1 && bytes.at(-1) === 0;
  return entrySize > 0 && bytes.length % entrySize === 0 && entrySize % alignment === 0;
}

function mergeGroup(sections: readonly InputSection[]): void {
  const { alignment, flags } = sections[0];
  const allPadded = sections.every(({ size }) => size % alignment === 0);
  const pieces = new Map<string, Piece>();
  for (const owner of sections) {
    const occurrences = flags & SHF.STRINGS ? stringsOf(owner) : constantsOf(owner);
    for (const { key, alignment } of occurrences) {
      if ((pieces.get(key)?.alignment ?? 0) >= alignment) continue;
      pieces.delete(key);
      pieces.set(key, { key, owner, alignment, offset: 0 });
    }
    owner.mergedAddress = (offset) => mergedAddress(offset, occurrences, pieces);
  }
  if (flags & SHF.STRINGS) shareEndings([...pieces.values()]);

  const contents = new Map(sections.map((section) => [section, new ByteBuffer()]));
  let last: ByteBuffer | undefined;
  for (const piece of pieces.values()) {
    if (piece.within) continue;
    last = contents.get(piece.owner);
    piece.offset = last?.align(piece.alignment).length ?? 0;
    last?.bytes(Buffer.from(piece.key, "latin1"));
  }
  if (allPadded) last?.align(alignment);
  for (const [section, buffer] of contents) {
    Object.assign(section, { bytes: buffer.toBytes(), size: buffer.length }, buffer.length === 0 && { alignment: 1 });
  }
}

function mergedAddress(offset: number, occurrences: readonly Occurrence[], pieces: Map<string, Piece>): number {
  const index = lastAtOrBefore(occurrences, offset, (occurrence) => occurrence.offset);
  const { key, offset: start } = occurrences[Math.max(index, 0)];
  const piece = pieces.get(key);
  const stored = piece?.within ?? piece;
  return stored ? stored.owner.address + stored.offset + stored.key.length - key.length + offset - start : 0;
}

function constantsOf({ bytes, entrySize }: InputSection): Occurrence[] {
  const all = Buffer.from(bytes).toString("latin1");
  return Array.from({ length: bytes.length / entrySize }, (_, index) => {
    const offset = index * entrySize;
    return { offset, key: all.slice(offset, offset + entrySize), alignment: 1 };
  });
}

/** Zeros between strings are padding, unless one is aligned and so may be an empty string. */
function stringsOf({ bytes, alignment }: InputSection): Occurrence[] {
  const all = Buffer.from(bytes).toString("latin1");
  const strings: Occurrence[] = [];
  for (let offset = 0; offset < all.length; ) {
    const key = all.slice(offset, all.indexOf("\0", offset) + 1);
    if (key.length > 1 || alignUp(offset, alignment) === offset) {
      strings.push({ offset, key, alignment: Math.min(offset & -offset || alignment, alignment) });
    }
    offset += key.length;
  }
  return strings;
}

function shareEndings(pieces: readonly Piece[]): void {
  const common = pieces.every(({ alignment }) => alignment === pieces[0].alignment) ? pieces[0].alignment : 1;
  const sorted = pieces
    .map((piece) => ({ piece, phase: (piece.key.length - 1) % common, reversed: [...piece.key].reverse().join("") }))
    .sort((a, b) => b.phase - a.phase || (a.reversed < b.reversed ? 1 : -1));
  let host: Piece | undefined;
  for (const { piece } of sorted) {
    const fits =
      host && host.alignment >= piece.alignment && (host.key.length - piece.key.length) % piece.alignment === 0;
    if (fits && host?.key.endsWith(piece.key)) piece.within = host;
    else host = piece;
  }
}
