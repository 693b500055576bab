import { alignUp, type ElfFile, type ElfRelocation, SHF, SHT } from "../../program/elf";

export interface InputFile {
  /** For a member of an archive, the member's own name. */
  readonly name: string;
  readonly archive?: string;
  readonly elf?: ElfFile;
  readonly sections: InputSection[];
  /** By the object's own numbering. A global entry is shared with every other file that names it. */
  readonly symbols: LinkSymbol[];
}

export interface InputSection {
  readonly file: InputFile;
  /** Its number in the object; 0 for what the linker made. */
  readonly index: number;
  readonly name: string;
  readonly type: number;
  readonly flags: number;
  readonly entrySize: number;
  alignment: number;
  size: number;
  bytes: Uint8Array;
  relocations: readonly ElfRelocation[];
  /** The code that an unwind table describes. */
  describes?: InputSection;
  /** Stays even if nothing refers to it. */
  kept: boolean;
  dropped: boolean;
  output?: OutputSection;
  address: number;
  /** Veneers, which follow it directly. */
  trailer?: InputSection;
  /** Set once its constants are merged with others': where the byte at an offset went. */
  mergedAddress?: (offset: number) => number;
}

export interface LinkSymbol {
  readonly name: string;
  binding: number;
  type: number;
  size: number;
  /** An offset in its section or an address, without the Thumb bit. The alignment of a common symbol. */
  value: number;
  thumb: boolean;
  place: InputSection | "absolute" | "undefined" | "common";
  file?: InputFile;
  /** For an address that the layout defines, the section it belongs to. */
  home?: OutputSection;
}

/** Bytes that a script asks for between input sections: `pattern`, repeated to make `size`. */
export interface Filler {
  readonly address: number;
  readonly size: number;
  readonly pattern: Uint8Array;
}

export interface OutputSection {
  readonly name: string;
  readonly inputs: InputSection[];
  /** Where the script or scatter file describes it. */
  readonly origin?: Position;
  type: number;
  flags: number;
  alignment: number;
  address: number;
  loadAddress: number;
  size: number;
  fillers: Filler[];
  /** It may run at the same address as another section. */
  overlay?: boolean;
}

export interface Position {
  readonly file: string | null;
  readonly line: number;
  readonly column: number;
}

/** One way of deciding where sections go. Its methods are called in this order. */
export interface Placer {
  readonly entry?: string;
  /** Symbols that the layout itself defines, and those it needs. */
  readonly defines: ReadonlySet<string>;
  readonly needs: readonly string[];
  /** Claims input sections, and marks those to keep or drop. */
  select(files: readonly InputFile[], entry: LinkSymbol | undefined): void;
  /** Orders the sections that remain. Those that are not loaded may be left without a place. */
  arrange(files: readonly InputFile[]): OutputSection[];
  /** Gives everything its address. Called again whenever a size changes. */
  assignAddresses(): void;
  /** Reports what is wrong with the final addresses. */
  check(): void;
}

export function newInput(file: InputFile, fields: Partial<InputSection> & { name: string }): InputSection {
  const bytes = fields.bytes ?? new Uint8Array();
  const defaults = { index: 0, type: SHT.PROGBITS, flags: SHF.ALLOC, entrySize: 0, alignment: 4, size: bytes.length };
  return { file, ...defaults, bytes, relocations: [], kept: false, dropped: false, address: 0, ...fields };
}

export function newOutput(name: string, origin?: Position): OutputSection {
  const numbers = { type: SHT.NOBITS, flags: 0, alignment: 1, address: 0, loadAddress: 0, size: 0 };
  return { name, origin, inputs: [], fillers: [], ...numbers };
}

export function addInput(output: OutputSection, input: InputSection): void {
  input.output = output;
  output.inputs.push(input);
  output.flags |= input.flags & (SHF.ALLOC | SHF.WRITE | SHF.EXECINSTR);
  output.alignment = Math.max(output.alignment, input.alignment);
  if (input.type !== SHT.NOBITS)
    output.type = [SHT.NOBITS, input.type].includes(output.type) ? input.type : SHT.PROGBITS;
}

/** Puts a section, and its veneers, at the first suitable address. Returns the address after them. */
export function placeInput(section: InputSection, from: number, alignment = section.alignment): number {
  section.address = alignUp(from, alignment);
  const end = section.address + section.size;
  return section.trailer ? placeInput(section.trailer, end) : end;
}

export function liveSections(files: readonly InputFile[]): InputSection[] {
  return files.flatMap((file) => file.sections.filter((section) => !section.dropped));
}

export function isLoaded(section: { flags: number }): boolean {
  return (section.flags & SHF.ALLOC) !== 0;
}

export function isCode(section: { flags: number }): boolean {
  return isLoaded(section) && (section.flags & SHF.EXECINSTR) !== 0;
}

export function isDebug(section: { name: string }): boolean {
  return /^\.(debug|stab)/.test(section.name);
}

export function sectionOf(symbol: LinkSymbol): InputSection | undefined {
  return typeof symbol.place === "string" ? undefined : symbol.place;
}

/** Without the Thumb bit. */
export function addressOf(symbol: LinkSymbol): number {
  const section = sectionOf(symbol);
  if (!section) return symbol.value;
  return section.mergedAddress?.(symbol.value) ?? section.address + symbol.value;
}

export function fileLabel(file: InputFile): string {
  return file.archive ? `${baseName(file.archive)}(${file.name})` : file.name;
}

export function baseName(path: string): string {
  return path.slice(Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\")) + 1);
}
