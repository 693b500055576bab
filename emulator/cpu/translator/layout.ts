import type { Cpu } from "../cpu";
import { CPSR } from "../registers";

/**
 * Translated code names where it goes next by a token: the address, with bit 0 set for Thumb.
 * No instruction has low bits 10, which leaves these free.
 */
export const STOP = 2;
/** Translated code has left at the site in `Layout.site`. */
export const EXIT = 6;
export const NO_RETURN = 10;
export const TOO_DEEP = 14;

/**
 * Flags are kept as how to work them out: a byte for N and Z, one for C and one for V.
 * A byte below these kinds is the value of its flags.
 */
export const FROM_RESULT = 4;
export const FROM_SUBTRACTION = 5;
export const FROM_ADDITION = 6;

/** One 64-bit counter holds the cycles left, above the D-cache hits and the instructions so far. */
export const FIELD_BITS = 20;
/** Keeps the lower fields from overflowing. */
export const LONGEST_BUDGET = 1_000_000;

export const DISPATCH_SLOTS = 1 << 15;
export const DISPATCH_ENTRY = 8;
/** Code is kept apart by whether it runs in User mode and whether it comes from the I-cache. */
const LANES = 4;

export const LINE_SLOTS = 1 << 14;
export const LINE_ENTRY = 16;
/** The fields of a line's entry. Waits are 16 bits each. */
export const LINE_TAG = 0;
export const LINE_DELTA = 4;
export const LINE_WAITS = { 1: 8, 2: 10, 4: 12 } as const;
export const LINE_BURST_WAIT = 14;
/** A word for each page, and room beyond where unaligned addresses are sent to find nothing. */
const PAGE_TABLE_SIZE = 16 << 20;

/** How translated code reaches data. */
export const PAGES = 0;
export const CACHE_LINES = 1;
export const TIMED_LINES = 2;
export type DataMode = typeof PAGES | typeof CACHE_LINES | typeof TIMED_LINES;

const SCRATCH_SIZE = 8 << 20;

/** Where in the arena translated code finds things. */
export class Layout {
  readonly registers: number;
  readonly cpsr: number;
  readonly block: number;
  /** Added to a place in the D-cache divided by 16, it gives that half line's dirty byte. */
  readonly dirty: number;
  readonly budgetShift: number;

  readonly flagA: number;
  readonly flagB: number;
  readonly flagKinds: number;
  readonly flagResult: number;
  readonly site: number;
  /** Where an indirect jump that left at a site was going. */
  readonly target: number;
  readonly watchedReturn: number;
  readonly watchedStack: number;
  /** Not 0 while IRQ or FIQ is requested. */
  readonly requests: number;
  readonly lane: number;
  readonly depth: number;
  readonly dataMode: number;
  /** The counter's fields, while JavaScript runs. */
  readonly budget: number;
  readonly instructions: number;
  readonly hits: number;

  /** Room for guards and counters. */
  readonly scratch: number;
  readonly scratchEnd: number;
  private readonly dispatch: number;
  private readonly lines: number;
  private readonly pages: number;

  constructor({ memory, registers }: Cpu) {
    const { arena, ideal, data, path } = memory;
    this.registers = registers.offset;
    this.cpsr = registers.offset + 4 * CPSR;
    this.block = path.blockOffset;
    this.dirty = data.cache.dirtyOffset - (data.cache.offset >> 4);
    this.budgetShift = ideal ? FIELD_BITS : 2 * FIELD_BITS;

    // Not at the start of a page, where the host would confuse these words with the registers.
    let next = arena.allocate(1024) + 512;
    const word = (): number => {
      next += 4;
      return next;
    };
    this.flagA = word();
    this.flagB = word();
    this.flagKinds = word();
    this.flagResult = word();
    this.site = word();
    this.target = word();
    this.watchedReturn = word();
    this.watchedStack = word();
    this.requests = word();
    this.lane = word();
    this.depth = word();
    this.dataMode = word();
    this.budget = word();
    this.instructions = word();
    this.hits = word();

    this.scratch = arena.allocate(SCRATCH_SIZE);
    this.scratchEnd = this.scratch + SCRATCH_SIZE;
    this.dispatch = arena.allocate(LANES * DISPATCH_SLOTS * DISPATCH_ENTRY);
    this.lines = arena.allocate(4 * LINE_SLOTS * LINE_ENTRY);
    this.pages = ideal ? arena.allocate(4 * PAGE_TABLE_SIZE) : 0;
  }

  dispatchTable(user: boolean, cached: boolean): number {
    return this.dispatch + quarter(user, cached) * DISPATCH_SLOTS * DISPATCH_ENTRY;
  }

  lineTable(user: boolean, write: boolean): number {
    return this.lines + quarter(user, write) * LINE_SLOTS * LINE_ENTRY;
  }

  pageTable(user: boolean, write: boolean): number {
    return this.pages + quarter(user, write) * PAGE_TABLE_SIZE;
  }
}

function quarter(high: boolean, low: boolean): number {
  return (high ? 2 : 0) + (low ? 1 : 0);
}
