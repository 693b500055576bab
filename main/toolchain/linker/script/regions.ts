import { SHF, SHT } from "../../../program/elf";
import type { OutputSection, Position } from "../model";

/** A MEMORY region as one pass fills it. */
export interface Region {
  readonly name: string;
  readonly position?: Position;
  readonly attributes: string;
  readonly origin: number;
  readonly length: number;
  /** The first free address. */
  next: number;
  /** The section whose distance between run and load address the next one keeps. */
  last?: OutputSection;
}

export function unboundedRegion(): Region {
  return { name: "", attributes: "", origin: 0, length: 2 ** 32, next: 0 };
}

/** Whether a region's attributes, as in `(rx)` or `(!w)`, attract a section that names no region. */
export function attracts({ attributes }: Region, { flags, type }: OutputSection): boolean {
  const writable = (flags & SHF.WRITE) !== 0;
  const stored = type !== SHT.NOBITS;
  const code = (flags & SHF.EXECINSTR) !== 0;
  const has: Record<string, boolean> = { r: !writable, w: writable, x: code, a: true, i: stored, l: stored };
  const [wanted, refused = ""] = attributes.split("!");
  return [...wanted].some((letter) => has[letter]) && ![...refused].some((letter) => has[letter]);
}
