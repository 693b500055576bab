import { type ElfFile, type ElfSection, type ElfSymbol, R_ARM, SHF, SHN, STB, STT } from "../../../program/elf";

function hexWords(bytes: Uint8Array): string[] {
  return (
    Buffer.from(bytes)
      .toString("hex")
      .match(/.{1,8}/g) ?? []
  );
}

function nameOf(elf: ElfFile, symbol: ElfSymbol): string {
  if (symbol.section === SHN.ABS && symbol.binding === STB.LOCAL) return `absolute ${symbol.value}`;
  return symbol.type === STT.SECTION ? elf.sections[symbol.section].name : symbol.name;
}

function sectionSummary(elf: ElfFile, section: ElfSection): object {
  const { type, flags, size, alignment, entrySize, bytes } = section;
  const relocations = section.relocations
    .filter((relocation) => relocation.type !== R_ARM.NONE)
    .sort((a, b) => a.offset - b.offset)
    .map((each) => `${each.offset} ${each.type} ${nameOf(elf, elf.symbols[each.symbol])}`);
  return { type, flags: flags & ~SHF.GROUP, size, alignment, entrySize, words: hexWords(bytes), relocations };
}

/** All that an object contributes to a program, in a form that is equal for two assemblers' objects. */
export function summaryOf(elf: ElfFile, also: readonly string[] = []): Record<string, unknown> {
  const sections = elf.sections.filter(
    ({ name, flags, size }) => size > 0 && (flags & SHF.ALLOC || also.includes(name)),
  );
  const symbols = elf.symbols
    .filter(({ name, type, binding }) => binding !== STB.LOCAL || (/^[^$*.]/.test(name) && type !== STT.FILE))
    .map(({ name, value, size, binding, type, visibility, section }) =>
      [name, value, size, binding, type, visibility, elf.sections[section]?.name ?? section].join(" "),
    );
  return {
    ...Object.fromEntries(sections.map((section) => [section.name, sectionSummary(elf, section)])),
    symbols: symbols.sort(),
  };
}
