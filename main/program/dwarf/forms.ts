import { alignUp, ByteReader, MalformedData } from "../elf";
import { FORM } from "./constants";

/** The contents of a `.debug_NAME` section; empty where there is none. */
export type DebugSections = (name: string) => Uint8Array;

/** A block, or a constant too wide for a number, is bytes. */
export type FormValue = number | string | Uint8Array;

const FIXED_SIZES = new Map<number, number>([
  ...[FORM.data1, FORM.flag, FORM.ref1, FORM.strx1, FORM.addrx1].map((form) => [form, 1] as const),
  ...[FORM.data2, FORM.ref2, FORM.strx2, FORM.addrx2].map((form) => [form, 2] as const),
  ...[FORM.strx3, FORM.addrx3].map((form) => [form, 3] as const),
  ...[FORM.addr, FORM.data4, FORM.ref4, FORM.ref_addr, FORM.sec_offset].map((form) => [form, 4] as const),
  ...[FORM.strx4, FORM.addrx4].map((form) => [form, 4] as const),
  [FORM.ref8, 8],
]);

/** Reads one value. References and indices come back as they are stored. */
export function readForm(reader: ByteReader, form: number, sections: DebugSections): FormValue {
  const size = FIXED_SIZES.get(form);
  if (size !== undefined) return reader.unsigned(size);
  switch (form) {
    case FORM.udata:
    case FORM.ref_udata:
    case FORM.strx:
    case FORM.addrx:
    case FORM.loclistx:
    case FORM.rnglistx:
      return reader.uleb();
    case FORM.sdata:
      return reader.sleb();
    case FORM.flag_present:
      return 1;
    case FORM.string:
      return reader.string();
    case FORM.strp:
      return new ByteReader(sections("str"), reader.u32()).string();
    case FORM.line_strp:
      return new ByteReader(sections("line_str"), reader.u32()).string();
    case FORM.block1:
      return reader.bytes(reader.u8());
    case FORM.block2:
      return reader.bytes(reader.u16());
    case FORM.block4:
      return reader.bytes(reader.u32());
    case FORM.block:
    case FORM.exprloc:
      return reader.bytes(reader.uleb());
    case FORM.data8:
    case FORM.ref_sig8:
      return reader.bytes(8);
    case FORM.data16:
      return reader.bytes(16);
    default:
      throw new MalformedData(`unknown form ${form}`);
  }
}

/** Passes a length-prefixed record, and returns a reader that ends with it and keeps the section's offsets. */
export function readRecord(section: ByteReader): ByteReader {
  const start = section.skip(section.u32());
  return new ByteReader(section.data.subarray(0, section.offset), start);
}

/** The same for a unit, which has a version after its length. ADS pads each to a word, and does not count that in. */
export function readUnitRecord(section: ByteReader): ByteReader {
  const record = readRecord(section);
  const version = section.data[section.offset + 4];
  if (!(version >= 2 && version <= 5 && section.data[section.offset + 5] === 0))
    section.offset = alignUp(section.offset, 4);
  return record;
}

/** Damaged debug information is treated as missing. */
export function unlessDamaged<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof MalformedData) return undefined;
    throw error;
  }
}
