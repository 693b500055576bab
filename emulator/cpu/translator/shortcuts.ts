import { ARENA_SIZE, PAGE_BITS, PAGE_SIZE } from "../../bus/arena";
import type { Bank } from "../../mmu/banks";
import { LINE_BYTES, LINE_MASK } from "../../mmu/cache";
import { modify } from "../../mmu/control";
import type { MemorySystem } from "../../mmu/memory-system";
import type { TlbEntry } from "../../mmu/tlb";
import {
  CACHE_LINES,
  type DataMode,
  type Layout,
  LINE_BURST_WAIT,
  LINE_DELTA,
  LINE_ENTRY,
  LINE_SLOTS,
  LINE_WAITS,
  PAGES,
  TIMED_LINES,
} from "./layout";
import { LineOwners } from "./line-owners";

/** No address has this tag. */
const EMPTY = 4;
const BOTH = [false, true] as const;

/**
 * The tables through which translated code reaches data without asking. An entry promises that an access
 * would have no effect but to move the data and take the wait that the entry gives.
 */
export class Shortcuts {
  mode: DataMode = TIMED_LINES;
  private readonly words: Int32Array;
  private readonly halfwords: Uint16Array;
  /** The words that make entries valid, for reads and for writes. Those of cache lines are not listed. */
  private readonly lineTags: [number[], number[]] = [[], []];
  private readonly pageDeltas: [number[], number[]] = [[], []];
  /** The virtual address by which each line of the D-cache is entered. */
  private readonly addresses: Int32Array;
  private readonly owners: LineOwners;
  /** Pages of the arena for which there may be an entry for writing. */
  private readonly writable = new Uint8Array(ARENA_SIZE >> PAGE_BITS);
  private writablePages: number[] = [];
  private cleared = false;

  constructor(
    private readonly system: MemorySystem,
    private readonly layout: Layout,
  ) {
    this.words = system.arena.words;
    this.halfwords = system.arena.halfwords;
    this.addresses = new Int32Array(system.data.cache.lines);
    this.owners = new LineOwners(system.data.cache.lines, (line) => this.withdraw(line, BOTH));
  }

  /** Call before translated code first runs, and after whatever changes the mode. */
  prepare(mode: DataMode): void {
    const first = this.layout.lineTable(false, false) >> 2;
    if (!this.cleared) this.words.fill(EMPTY, first, first + LINE_SLOTS * LINE_ENTRY);
    this.cleared = true;
    this.mode = mode;
    this.words[this.layout.dataMode >> 2] = mode;
  }

  /** Enters the line of an address that has just been reached through `entry`, if it can be. */
  offer(address: number, entry: TlbEntry, write: boolean, user: boolean): void {
    const { system } = this;
    if (entry.suspect) return;
    const start = address & LINE_MASK;
    const mva = modify(start, system.registers.pid);
    const physical = (mva + entry.delta) | 0;
    if (this.isWatchpoint(start, physical, LINE_BYTES, write)) return;
    const bank = system.banks.at(physical);
    if (this.mode === CACHE_LINES) return void this.offerCacheLine(start, system.data.lookUp(mva), entry, write, user);
    if (!(write ? bank.isWritable : bank.isMemory)) return;
    const free = system.path.isFree(entry, bank, write);
    if (this.mode === PAGES && (!free || this.offerPage(start, physical, entry, bank, write, user))) return;
    const offset = bank.offsetOf(physical);
    if (write && (system.watchedCode.inLine(offset) || system.watchedTables.inLine(offset))) return;
    if (!system.banks.isContiguous(physical, LINE_BYTES)) return;
    if (write) this.willWrite(offset, true);
    const place = this.placeOf(start, user, write);
    if (this.words[place >> 2] === EMPTY) this.lineTags[+write].push(place >> 2);
    this.enter(place, start, offset, free ? null : bank);
  }

  forgetLine(line: number): void {
    this.owners.release(line);
  }

  forgetEntry(slot: number): void {
    this.owners.releaseEntry(slot);
  }

  forgetCache(): void {
    this.owners.releaseAll();
  }

  forgetAll(): void {
    this.forgetCache();
    this.forgetListed(false);
    this.forgetWrites();
  }

  nowWatched(offset: number): void {
    if (this.writable[offset >> PAGE_BITS] === 0) return;
    this.forgetCache();
    this.forgetWrites();
  }

  /** After a snapshot, so that the next write to each page marks it dirty again. */
  forgetWrites(): void {
    this.forgetListed(true);
    if (this.owners.any) return;
    for (const page of this.writablePages) this.writable[page] = 0;
    this.writablePages = [];
  }

  private offerCacheLine(start: number, line: number, entry: TlbEntry, write: boolean, user: boolean): void {
    const { system } = this;
    const { cache } = system.data;
    if (line < 0 || !entry.mapping.cacheable || cache.overtaken[line] !== 0) return;
    if (write) {
      const bank = system.banks.at(cache.physical[line]);
      const offset = bank.offsetOf(cache.physical[line]);
      if (!entry.mapping.bufferable || !bank.isMemory || (system.checks && system.watchedCode.inLine(offset))) return;
      if (system.checks) this.willWrite(offset, false);
    }
    if (this.addresses[line] !== start) this.owners.release(line);
    this.owners.claim(line, entry.slot);
    this.addresses[line] = start;
    this.enter(this.placeOf(start, user, write), start, cache.offsetOf(line), null);
  }

  /** True if that is all that is needed. A page that was already entered was missed by a block that leaves it. */
  private offerPage(
    start: number,
    physical: number,
    entry: TlbEntry,
    bank: Bank,
    write: boolean,
    user: boolean,
  ): boolean {
    const { system } = this;
    const [page, frame] = [start & -PAGE_SIZE, physical & -PAGE_SIZE];
    const index = (this.layout.pageTable(user, write) >> 2) + (page >>> PAGE_BITS);
    if (this.words[index] !== 0 || entry.mapping.size < PAGE_SIZE || !system.banks.isContiguous(frame, PAGE_SIZE))
      return false;
    const offset = bank.offsetOf(frame);
    if (offset === page || offset % PAGE_SIZE !== 0 || this.isWatchpoint(page, frame, PAGE_SIZE, write)) return false;
    if (write && (system.watchedCode.inPage(offset) || system.watchedTables.inPage(offset))) return false;
    if (write) this.willWrite(offset, true);
    this.words[index] = offset - page;
    this.pageDeltas[+write].push(index);
    return true;
  }

  private isWatchpoint(start: number, physical: number, length: number, write: boolean): boolean {
    const { path } = this.system;
    return path.watchpoints.length > 0 && path.findWatchpoint(start, physical, length, write) !== undefined;
  }

  private willWrite(offset: number, reachesMemory: boolean): void {
    const page = offset >> PAGE_BITS;
    if (reachesMemory) this.system.arena.dirty[page] = 1;
    if (this.writable[page] === 0) this.writablePages.push(page);
    this.writable[page] = 1;
  }

  private placeOf(start: number, user: boolean, write: boolean): number {
    return this.layout.lineTable(user, write) + ((start >>> 5) & (LINE_SLOTS - 1)) * LINE_ENTRY;
  }

  private enter(place: number, start: number, offset: number, waits: Bank | null): void {
    const { words, halfwords } = this;
    words[place >> 2] = start;
    words[(place + LINE_DELTA) >> 2] = offset - start;
    halfwords[(place + LINE_WAITS[1]) >> 1] = waits ? waits.first[1] - 1 : 0;
    halfwords[(place + LINE_WAITS[2]) >> 1] = waits ? waits.first[2] - 1 : 0;
    halfwords[(place + LINE_WAITS[4]) >> 1] = waits ? waits.first[4] - 1 : 0;
    halfwords[(place + LINE_BURST_WAIT) >> 1] = waits ? waits.next[4] - 1 : 0;
  }

  private withdraw(line: number, directions: readonly boolean[]): void {
    const start = this.addresses[line];
    for (const write of directions) {
      for (const user of BOTH) {
        const index = this.placeOf(start, user, write) >> 2;
        if (this.words[index] === start) this.words[index] = EMPTY;
      }
    }
  }

  private forgetListed(write: boolean): void {
    for (const index of this.lineTags[+write]) this.words[index] = EMPTY;
    for (const index of this.pageDeltas[+write]) this.words[index] = 0;
    this.lineTags[+write].length = this.pageDeltas[+write].length = 0;
  }
}
