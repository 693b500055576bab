import { readElf, SHN, STB } from "../../program/elf";
import type { LinkInput } from "../linker";

const MAGIC = "!<arch>\n";
const HEADER_BYTES = 60;

/** The names that an object defines for others, and those that it needs from them. */
export function linkageOf({ name, bytes }: LinkInput): { defined: string[]; needed: string[] } {
  const shared = readElf(bytes, name).symbols.filter(({ binding }) => binding !== STB.LOCAL);
  const names = (isDefined: boolean): string[] =>
    shared.filter(({ section }) => (section !== SHN.UNDEF) === isDefined).map((symbol) => symbol.name);
  return { defined: names(true), needed: names(false) };
}

function member(name: string, bytes: Uint8Array): Buffer {
  const fields = [
    name.padEnd(16),
    "0".padEnd(12),
    "0".padEnd(6),
    "0".padEnd(6),
    "644".padEnd(8),
    `${bytes.length}`.padEnd(10),
  ];
  return Buffer.concat([Buffer.from(`${fields.join("")}\`\n`), bytes, Buffer.alloc(bytes.length % 2, "\n")]);
}

/** An `ar` archive with a symbol index. Names are cut to the 15 characters that a header holds. */
export function writeArchive(objects: readonly LinkInput[]): Uint8Array {
  const members = objects.map(({ name, bytes }) => member(`${name.slice(-15)}/`, bytes));
  const symbols = objects.flatMap((object, index) => linkageOf(object).defined.map((name) => ({ name, index })));
  const names = Buffer.from(symbols.map(({ name }) => `${name}\0`).join(""));
  const table = Buffer.alloc(4 + 4 * symbols.length);
  const indexBytes = table.length + names.length;
  const offsets = [MAGIC.length + HEADER_BYTES + indexBytes + (indexBytes % 2)];
  for (const each of members) offsets.push(offsets[offsets.length - 1] + each.length);
  table.writeUInt32BE(symbols.length);
  for (const [i, { index }] of symbols.entries()) table.writeUInt32BE(offsets[index], 4 + 4 * i);
  return Buffer.concat([Buffer.from(MAGIC), member("/", Buffer.concat([table, names])), ...members]);
}
