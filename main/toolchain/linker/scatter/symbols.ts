import { ByteBuffer, SHF, SHT } from "../../../program/elf";
import type { InputSection, OutputSection } from "../model";
import type { SymbolTable } from "../symbol-table";
import type { Extent } from "./addresses";
import type { ExecutionRegion, Region } from "./parser";

export interface PlacedRegion {
  readonly region: ExecutionRegion;
  readonly extent: Extent;
  readonly outputs: readonly OutputSection[];
}

export const TABLE_ENTRY_SIZE = 16;
const ARRAYS = [
  ["exidx", ".ARM.exidx"],
  ...["preinit_array", "init_array", "fini_array"].map((name) => [name, `.${name}`]),
];

/** For each execution region: its load address, its run address, the bytes to copy, and the bytes to zero after those. */
export function regionTable(regions: readonly PlacedRegion[]): Uint8Array {
  const table = new ByteBuffer();
  for (const { region, extent } of regions) {
    const { base, limit, end, loadBase } = extent;
    const isOverlay = region.attributes.has("OVERLAY");
    const copies = !isOverlay && loadBase !== base;
    const start = copies ? base : limit;
    table
      .u32(loadBase + start - base)
      .u32(start)
      .u32(limit - start)
      .u32(isZeroed(region) ? end - limit : 0);
  }
  return table.toBytes();
}

function isZeroed({ attributes }: Region): boolean {
  return !["UNINIT", "EMPTY", "OVERLAY"].some((attribute) => attributes.has(attribute));
}

/** Defines those of armlink's symbols that the program refers to, and the ones that newlib needs. */
export function provideSymbols(
  symbols: SymbolTable,
  regions: readonly PlacedRegion[],
  loads: readonly [Region, Extent][],
): void {
  const span = (prefix: string, base: number, limit: number): void => {
    symbols.provide(`${prefix}$$Base`, base);
    symbols.provide(`${prefix}$$Limit`, limit);
    symbols.provide(`${prefix}$$Length`, limit - base);
  };
  for (const [{ name }, { base, limit }] of loads) span(`Load$$LR$$${name}`, base, limit);
  for (const placed of regions) {
    const { base, limit, end, loadBase } = placed.extent;
    const data = dataStart(placed);
    for (const [prefix, shift] of [
      ["Image", 0],
      ["Load", loadBase - base],
    ] as const) {
      const name = `${prefix}$$${placed.region.name}`;
      span(name, base + shift, limit + shift);
      span(`${name}$$RO`, base + shift, data + shift);
      span(`${name}$$RW`, data + shift, limit + shift);
      span(`${name}$$ZI`, limit + shift, end + shift);
    }
  }

  const sections = regions.flatMap(({ outputs }) => outputs.flatMap((output) => output.inputs));
  for (const [name, [base, limit]] of boundsByName(sections)) span(name, base, limit);
  for (const [name, prefix] of ARRAYS) {
    const members = sections.filter((section) => section.name.startsWith(prefix));
    symbols.provide(`__${name}_start`, members[0]?.address ?? 0);
    symbols.provide(`__${name}_end`, endOf(members.at(-1)));
  }

  // Start-up code copies from RO$$Limit to RW$$Base up to ZI$$Base, then zeroes up to ZI$$Limit.
  const ordinary = regions.filter(({ region }) => isZeroed(region));
  const data =
    ordinary.find((placed) => dataStart(placed) < placed.extent.limit) ??
    ordinary.find(({ region }) => region.name === "ER_RW");
  const zeros = ordinary.filter(({ extent }) => extent.end > extent.limit).at(-1) ?? ordinary.at(-1);
  if (!zeros) return;
  const holder = data ?? zeros;
  span("Image$$RO", regions[0].extent.base, holder.extent.loadBase + dataStart(holder) - holder.extent.base);
  // RW$$Limit includes the zeroed data, as it has since ARM's earliest tools.
  span("Image$$RW", dataStart(holder), zeros.extent.end);
  span("Image$$ZI", zeros.extent.limit, zeros.extent.end);
  for (const name of ["__bss_start", "__bss_start__"]) symbols.provide(name, zeros.extent.limit);
  for (const name of ["__bss_end", "__bss_end__", "end", "_end", "__end__"]) symbols.provide(name, zeros.extent.end);
}

function dataStart({ outputs, extent }: PlacedRegion): number {
  return outputs.find(({ flags, type }) => flags & SHF.WRITE && type !== SHT.NOBITS)?.address ?? extent.limit;
}

function boundsByName(sections: readonly InputSection[]): Map<string, [number, number]> {
  const bounds = new Map<string, [number, number]>();
  for (const section of sections)
    bounds.set(section.name, [bounds.get(section.name)?.[0] ?? section.address, endOf(section)]);
  return bounds;
}

function endOf(section: InputSection | undefined): number {
  return section ? section.address + section.size : 0;
}
