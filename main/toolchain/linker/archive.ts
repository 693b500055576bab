import { ByteReader, decodeText, MalformedData } from "../../program/elf";

const MAGIC = "!<arch>\n";
const MEMBER_HEADER_SIZE = 60;
const ascii = new TextDecoder("latin1");

export interface ArchiveMember {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface Archive {
  readonly members: readonly ArchiveMember[];
  /** Which member defines each symbol, if `ranlib` has been run. */
  readonly index?: readonly (readonly [string, ArchiveMember])[];
}

export function isArchive(bytes: Uint8Array): boolean {
  return ascii.decode(bytes.subarray(0, MAGIC.length)) === MAGIC;
}

/** Reads the System V format that GNU ar and armar write. */
export function readArchive(bytes: Uint8Array): Archive {
  const reader = new ByteReader(bytes, MAGIC.length);
  const members = new Map<number, ArchiveMember>();
  let longNames: Uint8Array = new Uint8Array();
  let index: Uint8Array | undefined;
  while (!reader.atEnd) {
    const offset = reader.offset;
    const header = reader.bytes(MEMBER_HEADER_SIZE);
    const name = decodeText(header.subarray(0, 16)).trim();
    const contents = reader.bytes(Number.parseInt(ascii.decode(header.subarray(48, 58)), 10));
    reader.offset += contents.length % 2;
    if (name === "/") index = contents;
    else if (name === "//") longNames = contents;
    else members.set(offset, { name: memberName(name, longNames), bytes: contents });
  }
  return { members: [...members.values()], index: index && readIndex(index, members) };
}

function memberName(name: string, longNames: Uint8Array): string {
  const start = /^\/\d+$/.test(name) ? Number(name.slice(1)) : undefined;
  const whole = start === undefined ? name : decodeText(longNames.subarray(start, longNames.indexOf(0x0a, start)));
  return whole.replace(/\/$/, "");
}

function readIndex(bytes: Uint8Array, members: Map<number, ArchiveMember>): [string, ArchiveMember][] {
  const reader = new ByteReader(bytes);
  const bigEndianWord = (): number => reader.bytes(4).reduce((sum, byte) => sum * 0x100 + byte, 0);
  const offsets: number[] = [];
  for (let count = bigEndianWord(); count > 0; count--) offsets.push(bigEndianWord());
  return offsets.map((offset) => {
    const member = members.get(offset);
    if (!member) throw new MalformedData("the index names no member");
    return [reader.string(), member];
  });
}
