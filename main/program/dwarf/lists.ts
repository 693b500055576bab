import { ByteReader, MalformedData } from "../elf";
import { AT, FORM } from "./constants";
import { unlessDamaged } from "./forms";
import type { Die, Unit } from "./units";

/** From `start` up to, but not including, `end`. */
export interface AddressRange {
  readonly start: number;
  readonly end: number;
}

interface ListEntry extends AddressRange {
  readonly expression: Uint8Array;
}

type ListKind = "ranges" | "locations";

const NO_EXPRESSION = new Uint8Array();
const BASE_SELECTOR = 0xffffffff;
const COMMON_ENTRIES = ["end", "base_addressx", "startx_endx", "startx_length", "offset_pair"] as const;
const LISTS = {
  ranges: {
    oldSection: "ranges",
    section: "rnglists",
    base: AT.rnglists_base,
    entries: [...COMMON_ENTRIES, "base_address", "start_end", "start_length"],
  },
  locations: {
    oldSection: "loc",
    section: "loclists",
    base: AT.loclists_base,
    entries: [...COMMON_ENTRIES, "default", "base_address", "start_end", "start_length"],
  },
} as const;

/** The code that a function or block covers. */
export function rangesOf(die: Die): AddressRange[] {
  if (die.attributes.has(AT.ranges)) return readList(die, AT.ranges, "ranges").filter(({ start, end }) => end > start);
  const start = die.number(AT.low_pc);
  const high = die.number(AT.high_pc);
  if (start === undefined || high === undefined) return [];
  // Some compilers leave the Thumb bit in.
  const even = start - (start % 2);
  return [{ start: even, end: die.isAddress(AT.high_pc) ? high - (high % 2) : even + high }];
}

/** The location expression of an attribute that applies at `pc`, whether it is given directly or by a list. */
export function locationAt(die: Die, attribute: number, pc: number): Uint8Array | undefined {
  return (
    die.block(attribute) ??
    readList(die, attribute, "locations").find(({ start, end }) => pc >= start && pc < end)?.expression
  );
}

function readList(die: Die, attribute: number, kind: ListKind): ListEntry[] {
  const { unit } = die;
  const { form, value } = die.attributes.get(attribute) ?? {};
  if (typeof value !== "number") return [];
  const { oldSection, section, base } = LISTS[kind];
  const read = (): ListEntry[] => {
    if (unit.version < 5) return readOldList(new ByteReader(unit.sections(oldSection), value), unit, kind);
    const isIndex = form === FORM.loclistx || form === FORM.rnglistx;
    const offset = isIndex ? (unit.root.number(base) ?? 0) + unit.tableEntry(section, base, value) : value;
    return readNewList(new ByteReader(unit.sections(section), offset), unit, kind);
  };
  return unlessDamaged(read) ?? [];
}

function readOldList(reader: ByteReader, unit: Unit, kind: ListKind): ListEntry[] {
  const entries: ListEntry[] = [];
  let base = unit.root.number(AT.low_pc) ?? 0;
  for (
    let start = reader.u32(), end = reader.u32();
    start !== 0 || end !== 0;
    start = reader.u32(), end = reader.u32()
  ) {
    if (start === BASE_SELECTOR) base = end;
    else {
      const expression = kind === "locations" ? reader.bytes(reader.u16()) : NO_EXPRESSION;
      entries.push({ start: base + start, end: base + end, expression });
    }
  }
  return entries;
}

function readNewList(reader: ByteReader, unit: Unit, kind: ListKind): ListEntry[] {
  const entries: ListEntry[] = [];
  let base = unit.root.number(AT.low_pc) ?? 0;
  const indexed = (): number => unit.indexedAddress(reader.uleb());
  const add = (start: number, end: number): void => {
    entries.push({ start, end, expression: kind === "locations" ? reader.bytes(reader.uleb()) : NO_EXPRESSION });
  };
  const addSized = (start: number): void => add(start, start + reader.uleb());
  for (;;) {
    const entry = LISTS[kind].entries[reader.u8()];
    if (entry === "end") return entries;
    if (entry === "base_addressx") base = indexed();
    else if (entry === "base_address") base = reader.u32();
    else if (entry === "startx_endx") add(indexed(), indexed());
    else if (entry === "startx_length") addSized(indexed());
    else if (entry === "offset_pair") add(base + reader.uleb(), base + reader.uleb());
    else if (entry === "start_end") add(reader.u32(), reader.u32());
    else if (entry === "start_length") addSized(reader.u32());
    else if (entry === "default") add(0, 2 ** 32);
    else throw new MalformedData("unknown list entry");
  }
}
