import { alignUp, SHF, SHT, STB, STT } from "../../program/elf";
import { type InputFile, type InputSection, type LinkSymbol, newInput, type OutputSection } from "./model";

/** The number of buckets that GNU ld's symbol table starts with. */
const LD_BUCKETS = 4051n;

/** The global symbols of a link. */
export class SymbolTable {
  readonly all = new Map<string, LinkSymbol>();
  /** Second definitions, for the caller to report. */
  readonly duplicates: { first: LinkSymbol; second: LinkSymbol }[] = [];
  private readonly madeByLayout = new Set<string>();
  private readonly provided = new Set<string>();

  /** Resolves a file's global symbols, and points its entries at the shared ones. */
  addFile(file: InputFile): void {
    file.symbols.forEach((symbol, index) => {
      if (symbol.binding !== STB.LOCAL) file.symbols[index] = this.add(symbol);
    });
  }

  /** Notes that something other than an object needs a symbol. */
  require(name: string): LinkSymbol {
    return this.add({
      name,
      binding: STB.GLOBAL,
      type: STT.NOTYPE,
      size: 0,
      value: 0,
      thumb: false,
      place: "undefined",
    });
  }

  defined(name: string): LinkSymbol | undefined {
    const symbol = this.all.get(name);
    return symbol?.place === "undefined" ? undefined : symbol;
  }

  /** Whether an archive should be searched for it. A weak reference fetches nothing. */
  isMissing(name: string): boolean {
    const symbol = this.all.get(name);
    return symbol?.place === "undefined" && symbol.binding !== STB.WEAK;
  }

  /** As an object defines it, whatever a pass of the layout has since assigned. */
  isDefinedOutsideLayout(name: string): boolean {
    return this.defined(name) !== undefined && !this.madeByLayout.has(name);
  }

  /** Gives a symbol an address, whatever an object says. */
  assign(name: string, value: number, home?: OutputSection): LinkSymbol {
    if (!this.defined(name)) this.madeByLayout.add(name);
    const fields: Partial<LinkSymbol> = { place: "absolute", binding: STB.GLOBAL, thumb: false, file: undefined };
    return Object.assign(this.require(name), fields, { value, home });
  }

  /** Whether something refers to a symbol that no object defines. */
  wantsProviding(name: string): boolean {
    return this.provided.has(name) || this.all.get(name)?.place === "undefined";
  }

  provide(name: string, value: number, home?: OutputSection): LinkSymbol | undefined {
    if (!this.wantsProviding(name)) return undefined;
    this.provided.add(name);
    return this.assign(name, value, home);
  }

  /** Gives common symbols their space, in a section named COMMON of the file that declared them. */
  allocateCommons(): void {
    const commons = [...this.all.values()].filter((symbol) => symbol.place === "common").reverse();
    const buckets = new Map(commons.map((symbol) => [symbol, ldBucket(symbol.name)]));
    const sections = new Map<InputFile, InputSection>();
    for (const symbol of commons.sort((a, b) => (buckets.get(a) ?? 0) - (buckets.get(b) ?? 0))) {
      if (!symbol.file) continue;
      const section = sections.get(symbol.file) ?? addCommonSection(symbol.file);
      sections.set(symbol.file, section);
      section.alignment = Math.max(section.alignment, symbol.value);
      Object.assign(symbol, { place: section, value: alignUp(section.size, symbol.value), type: STT.OBJECT });
      section.size = symbol.value + symbol.size;
    }
  }

  private add(symbol: LinkSymbol): LinkSymbol {
    const known = this.all.get(symbol.name);
    if (!known) {
      this.all.set(symbol.name, symbol);
      return symbol;
    }
    if (strength(symbol) > strength(known)) Object.assign(known, symbol);
    else if (symbol.place === "common" && known.place === "common") {
      const value = Math.max(known.value, symbol.value);
      Object.assign(known, symbol.size > known.size ? symbol : {}, { value });
    } else if (strength(symbol) === STRONG && !isSameConstant(known, symbol)) {
      this.duplicates.push({ first: known, second: symbol });
    }
    return known;
  }
}

const STRONG = 4;

function strength({ place, binding }: LinkSymbol): number {
  if (place === "undefined") return binding === STB.WEAK ? 0 : 1;
  if (place === "common") return 3;
  return binding === STB.WEAK ? 2 : STRONG;
}

function isSameConstant(a: LinkSymbol, b: LinkSymbol): boolean {
  return a.place === "absolute" && b.place === "absolute" && a.value === b.value;
}

function addCommonSection(file: InputFile): InputSection {
  const section = newInput(file, { name: "COMMON", type: SHT.NOBITS, flags: SHF.ALLOC | SHF.WRITE, alignment: 1 });
  file.sections.push(section);
  return section;
}

/** GNU ld lays common symbols out in the order of its hash table, so equal addresses take the same hash. */
function ldBucket(name: string): number {
  const bytes = new TextEncoder().encode(name);
  let hash = 0n;
  for (const value of [...bytes, bytes.length]) {
    hash = BigInt.asUintN(64, hash + BigInt(value) * 0x20001n);
    hash ^= hash >> 2n;
  }
  return Number(hash % LD_BUCKETS);
}
