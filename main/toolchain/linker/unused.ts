import { SHF, SHT } from "../../program/elf";
import { type InputFile, type InputSection, isLoaded, type LinkSymbol, liveSections, sectionOf } from "./model";

const ALWAYS_USED: readonly number[] = [SHT.INIT_ARRAY, SHT.FINI_ARRAY, SHT.PREINIT_ARRAY, SHT.NOTE];
/** Symbols that name the bounds of all sections of one name, and so use them. */
const BOUNDS = /^__(?:start|stop)_(.+)$|^(.+)\$\$(?:Base|Limit)$/;

/** Drops the loaded sections that cannot be reached from `roots` or from a section that is kept. */
export function removeUnused(files: readonly InputFile[], roots: readonly LinkSymbol[]): void {
  const sections = liveSections(files).filter(isLoaded);
  const tables = new Map(sections.map((section) => [section.describes, section]));
  const used = new Set(
    sections.filter(({ kept, type, flags }) => kept || ALWAYS_USED.includes(type) || flags & SHF.GNU_RETAIN),
  );
  const use = (symbol: LinkSymbol): void => {
    for (const section of sectionsBehind(symbol, sections)) used.add(section);
  };
  roots.forEach(use);
  // A set visits what is added to it while it is being iterated.
  for (const section of used) {
    if (section.dropped) continue;
    for (const { symbol } of section.relocations) use(section.file.symbols[symbol]);
    used.add(tables.get(section) ?? section);
  }
  for (const section of sections) section.dropped = !used.has(section);
}

function sectionsBehind(symbol: LinkSymbol, sections: readonly InputSection[]): InputSection[] {
  const section = sectionOf(symbol);
  if (section) return [section];
  const bounded = BOUNDS.exec(symbol.name);
  return bounded ? sections.filter(({ name }) => name === (bounded[1] ?? bounded[2])) : [];
}
