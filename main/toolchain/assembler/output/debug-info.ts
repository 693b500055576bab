import type { Assembly } from "../core/assembly";
import type { Section } from "../core/section";
import type { Place } from "../core/symbols";
import { DWARF_VERSION } from "./line-table";
import { TableWriter } from "./tables";

const DW_TAG_COMPILE_UNIT = 0x11;
const DW_AT = {
  name: 0x03,
  stmt_list: 0x10,
  low_pc: 0x11,
  high_pc: 0x12,
  language: 0x13,
  comp_dir: 0x1b,
  producer: 0x25,
  ranges: 0x55,
} as const;
const DW_FORM = { addr: 0x01, data2: 0x05, data4: 0x06, string: 0x08 } as const;
/** The language that GNU as and GDB use for any assembly. */
const DW_LANG_MIPS_ASSEMBLER = 0x8001;
const ADDRESS_SIZE = 4;

/** Writes the line table and, unless a compiler has written its own, the unit that debuggers find it by. */
export function writeDebugInfo(assembly: Assembly, path: string): void {
  const { lines, sections, options } = assembly;
  const hasOwn = (name: string): boolean => (sections.get(name)?.size ?? 0) > 0;
  const wanted = lines.fromCompiler || (options.debug !== false && lines.rows.size > 0 && !hasOwn(".debug_info"));
  if (!wanted || hasOwn(".debug_line")) return;
  const table = new TableWriter(assembly, ".debug_line");
  const start = table.place;
  lines.write(table);
  if (hasOwn(".debug_info") || lines.rows.size === 0) return;
  const code = [...lines.rows.keys()];
  writeAddressRanges(assembly, code, writeUnit(assembly, path, code, start));
}

function writeUnit(assembly: Assembly, path: string, code: readonly Section[], lines: Place): Place {
  const info = new TableWriter(assembly, ".debug_info");
  const abbreviations = new TableWriter(assembly, ".debug_abbrev");
  const start = info.place;
  const declare = (attribute: number, form: number): void => void abbreviations.bytes.u8(attribute).u8(form);
  const address = (attribute: number, form: number, place: Place): void => {
    declare(attribute, form);
    info.address(place);
  };
  const string = (attribute: number, value: string): void => {
    declare(attribute, DW_FORM.string);
    info.bytes.string(value);
  };
  info.sized(() => {
    info.bytes.u16(DWARF_VERSION);
    info.address(abbreviations.place);
    info.bytes.u8(ADDRESS_SIZE).u8(1);
    abbreviations.bytes.bytes([1, DW_TAG_COMPILE_UNIT, 0]);
    address(DW_AT.stmt_list, DW_FORM.data4, lines);
    if (code.length > 1) address(DW_AT.ranges, DW_FORM.data4, writeRanges(assembly, code));
    else {
      address(DW_AT.low_pc, DW_FORM.addr, { section: code[0], offset: 0 });
      address(DW_AT.high_pc, DW_FORM.addr, { section: code[0], offset: code[0].size });
    }
    string(DW_AT.name, path);
    if (assembly.options.directory) string(DW_AT.comp_dir, assembly.options.directory);
    string(DW_AT.producer, "Steppingstone assembler");
    declare(DW_AT.language, DW_FORM.data2);
    info.bytes.u16(DW_LANG_MIPS_ASSEMBLER);
    abbreviations.bytes.bytes([0, 0, 0]);
  });
  return start;
}

function writeRanges(assembly: Assembly, code: readonly Section[]): Place {
  const table = new TableWriter(assembly, ".debug_ranges");
  const start = table.place;
  const baseAddressFollows = 0xffffffff;
  table.bytes.u32(baseAddressFollows).u32(0);
  for (const section of code) {
    table.address({ section, offset: 0 });
    table.address({ section, offset: section.size });
  }
  table.bytes.u32(0).u32(0);
  return start;
}

function writeAddressRanges(assembly: Assembly, code: readonly Section[], unit: Place): void {
  const table = new TableWriter(assembly, ".debug_aranges");
  table.section.alignAtLeast(2 * ADDRESS_SIZE);
  table.sized(() => {
    table.bytes.u16(2);
    table.address(unit);
    table.bytes
      .u8(ADDRESS_SIZE)
      .u8(0)
      .align(2 * ADDRESS_SIZE);
    for (const section of code) {
      table.address({ section, offset: 0 });
      table.bytes.u32(section.size);
    }
    table.bytes.u32(0).u32(0);
  });
}
