import { ByteBuffer, ByteReader, type ElfRelocation, R_ARM, STB, STT } from "../../program/elf";
import { type InputSection, isCode, type OutputSection } from "./model";

const ENTRY_SIZE = 8;
const CANNOT_UNWIND = 1;
const INLINE_ENTRY = 0x80000000;

/**
 * An entry of `.ARM.exidx` covers all code up to the next. So, as GNU ld does, this drops entries that repeat the one
 * before, and ends a run of entries where code without any begins.
 */
export function tidyUnwindTables(outputs: readonly OutputSection[]): void {
  const inputs = outputs.flatMap((output) => output.inputs);
  const tables = new Map(inputs.map((section) => [section.describes, section]));
  const code = inputs.filter(isCode).sort((a, b) => a.address - b.address);
  let previous: InputSection | undefined;
  let lastWord: number | undefined;
  const close = (): void => {
    if (previous && lastWord !== CANNOT_UNWIND) appendEnd(previous);
    if (previous) lastWord = CANNOT_UNWIND;
  };
  for (const section of code) {
    const table = tables.get(section);
    if (table && table.bytes.length % ENTRY_SIZE === 0) [previous, lastWord] = [table, dropRepeats(table, lastWord)];
    else if (section.size > 0) close();
  }
  close();
}

/** Returns the second word of the table's last entry. */
function dropRepeats(table: InputSection, wordBefore: number | undefined): number | undefined {
  const reader = new ByteReader(table.bytes);
  const kept = new ByteBuffer();
  const shifts = new Map<number, number>();
  let lastWord = wordBefore;
  for (let entry = 0; !reader.atEnd; entry++) {
    const [start, word] = [reader.u32(), reader.u32()];
    const isSelfContained = word === CANNOT_UNWIND || word >= INLINE_ENTRY;
    if (!isSelfContained || word !== lastWord) shifts.set(entry, reader.offset - kept.u32(start).u32(word).length);
    lastWord = isSelfContained ? word : undefined;
  }
  const relocations = table.relocations.flatMap((relocation) => {
    const shift = shifts.get(Math.floor(relocation.offset / ENTRY_SIZE));
    return shift === undefined ? [] : [{ ...relocation, offset: relocation.offset - shift }];
  });
  replace(table, kept, relocations);
  return lastWord;
}

function appendEnd(table: InputSection): void {
  const { describes: place, file, bytes, relocations } = table;
  if (!place) return;
  const end = { name: "", binding: STB.LOCAL, type: STT.NOTYPE, size: 0, value: place.size, thumb: false, place };
  const relocation = { offset: bytes.length, type: R_ARM.PREL31, symbol: file.symbols.push(end) - 1 };
  replace(table, new ByteBuffer().bytes(bytes).u32(0).u32(CANNOT_UNWIND), [...relocations, relocation]);
}

function replace(table: InputSection, contents: ByteBuffer, relocations: readonly ElfRelocation[]): void {
  Object.assign(table, { bytes: contents.toBytes(), size: contents.length, relocations });
}
