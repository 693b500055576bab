import type { Program } from "../../program/program";

/** What is known of a register's value: a constant, or what was read from an address with some bits forced. */
interface Value {
  readonly from: number | null;
  /** The bits that are known, and what they are. */
  readonly known: number;
  readonly bits: number;
}

/** How a program uses one address, over all the places that touch it. */
export interface Use {
  reads: number;
  /** For each store, which bits it is known to set or clear. */
  readonly writes: { readonly known: number; readonly bits: number }[];
  /** Bits that are picked out of what was read. */
  tested: number;
}

/** What a program's ARM code shows without being run. */
export interface Evidence {
  readonly uses: ReadonlyMap<number, Use>;
  /** Every constant that it loads or builds, with how far into the image it first does. */
  readonly constants: ReadonlyMap<number, number>;
  /** Likewise, those that go where the scan cannot follow: as a first argument, or through a pointer. */
  readonly handedOn: ReadonlyMap<number, number>;
  /** Whether it compares its own address with 0, to tell a start from flash from a debugger's. */
  readonly asksWhereItRuns: boolean;
  readonly stacks: readonly number[];
  /** False if there is Thumb code or very much code, so that what was not seen may still be there. */
  readonly complete: boolean;
}

const MOST_BYTES_SCANNED = 1 << 20;
/** What NAND boot loads. */
export const BOOT_BYTES = 4096;
const ALL = -1;
const [FP, SP, PC] = [11, 13, 15];
const OP = { and: 0, sub: 2, add: 4, tst: 8, cmn: 11, orr: 12, mov: 13, bic: 14, mvn: 15 } as const;
const CALL_CLOBBERS = [0, 1, 2, 3, 12, 14];
const UNKNOWN: Value = { from: null, known: 0, bits: 0 };

const constant = (bits: number): Value => ({ from: null, known: ALL, bits: bits | 0 });

/** Follows constants through straight-line code, which is how compilers and people both form device addresses. */
class Scanner implements Evidence {
  readonly uses = new Map<number, Use>();
  readonly constants = new Map<number, number>();
  readonly handedOn = new Map<number, number>();
  asksWhereItRuns = false;
  private offset = 0;
  readonly stacks: number[] = [];
  complete = true;
  private readonly registers = new Array<Value>(16).fill(UNKNOWN);
  /** Unoptimised C keeps every variable in its frame. */
  private readonly frame = new Map<number, Value>();

  scan(bytes: Uint8Array, start: number): void {
    const code = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    const literals = new Set<number>();
    for (let at = 0; at + 4 <= Math.min(bytes.length, MOST_BYTES_SCANNED); at += 4) {
      const word = code.getInt32(at, true);
      if (literals.has(at)) continue;
      this.offset = start + at;
      if (at >= 4 && isAdrThenCompareWithZero(code.getInt32(at - 4, true), word)) this.asksWhereItRuns = true;
      if ((word & 0x0f7f0000) === 0x051f0000) {
        const place = at + 8 + (word & 0xfff) * (word & 0x00800000 ? 1 : -1);
        literals.add(place);
        this.set(
          (word >> 12) & 15,
          place >= 0 && place + 4 <= bytes.length ? constant(code.getInt32(place, true)) : UNKNOWN,
        );
      } else this.step(word);
    }
  }

  /** Drivers often keep a device's base in an initialised pointer. Further on, pictures would give false ones. */
  scanData(bytes: Uint8Array, start: number): void {
    const data = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    for (let at = 0; at + 4 <= Math.min(bytes.length, BOOT_BYTES - start); at += 4) {
      const word = data.getUint32(at, true);
      if (word !== 0 && (word & 0xffffff) === 0) noteFirst(this.constants, word, start + at);
    }
  }

  private step(word: number): void {
    const group = (word >> 25) & 7;
    if (group === 0 && (word & 0x90) === 0x90) {
      if (word & 0x60) this.transfer(word, word & 0x00400000 ? ((word >> 4) & 0xf0) | (word & 15) : null);
      else this.set((word >> 16) & 15, UNKNOWN);
    } else if (group < 2) this.compute(word);
    else if (group < 4) this.transfer(word, group === 2 ? word & 0xfff : null);
    else if (group === 4) this.transferMany(word);
    else if (group === 5 && word & 0x01000000) for (const number of CALL_CLOBBERS) this.set(number, UNKNOWN);
  }

  private set(number: number, value: Value): void {
    if (number === PC) return;
    // The stack pointer of start-up code says nothing of that in the function that happens to follow it.
    this.registers[number] = number === SP ? UNKNOWN : value;
    if (value.known !== ALL) return;
    noteFirst(this.constants, value.bits >>> 0, this.offset);
    if (number === 0) noteFirst(this.handedOn, value.bits >>> 0, this.offset);
    if (number === SP) this.stacks.push(value.bits >>> 0);
  }

  private useOf(address: number): Use {
    const use = this.uses.get(address) ?? { reads: 0, writes: [], tested: 0 };
    this.uses.set(address, use);
    return use;
  }

  private operand(word: number): Value {
    if (word & 0x02000000) {
      const rotation = ((word >> 8) & 15) * 2;
      return constant(((word & 0xff) >>> rotation) | ((word & 0xff) << (32 - rotation)));
    }
    const value = this.registers[word & 15];
    if ((word & 0xff0) === 0) return value;
    return value.known === ALL && (word & 0x70) === 0 ? constant(value.bits << ((word >> 7) & 31)) : UNKNOWN;
  }

  private compute(word: number): void {
    const operation = (word >> 21) & 15;
    const left = this.registers[(word >> 16) & 15];
    const right = this.operand(word);
    if ((operation === OP.and || operation === OP.tst) && left.from !== null && right.known === ALL) {
      // A mask of mostly ones clears bits for a later store; it tests nothing.
      if (right.bits >= 0) this.useOf(left.from).tested |= right.bits;
    }
    if (operation < OP.tst || operation > OP.cmn) this.set((word >> 12) & 15, combine(operation, left, right));
  }

  private transfer(word: number, distance: number | null): void {
    const [baseNumber, dataNumber] = [(word >> 16) & 15, (word >> 12) & 15];
    const [indexed, isLoad] = [word & 0x01000000, word & 0x00100000];
    const offset = indexed ? (distance ?? 0) * (word & 0x00800000 ? 1 : -1) : 0;
    const [base, data] = [this.registers[baseNumber], this.registers[dataNumber]];
    if (base.known !== ALL) {
      const slot = distance !== null && (baseNumber === FP || baseNumber === SP) ? offset * 16 + baseNumber : null;
      if (isLoad) this.registers[dataNumber] = (slot !== null && this.frame.get(slot)) || UNKNOWN;
      else if (slot !== null) this.frame.set(slot, data);
      else if (data.known === ALL) noteFirst(this.handedOn, data.bits >>> 0, this.offset);
      return;
    }
    const address = (base.bits + offset) >>> 0;
    const { known, bits } = data;
    if (!isLoad) this.useOf(address).writes.push({ known, bits });
    else this.useOf(address).reads++;
    if (!indexed) this.set(baseNumber, UNKNOWN);
    else if (word & 0x00200000) this.set(baseNumber, constant(address));
    if (isLoad) this.set(dataNumber, { from: address, known: 0, bits: 0 });
  }

  private transferMany(word: number): void {
    const baseNumber = (word >> 16) & 15;
    const base = this.registers[baseNumber];
    const isLoad = word & 0x00100000;
    if (!isLoad && baseNumber === SP) this.frame.clear();
    else if (!isLoad && base.known === ALL) this.useOf(base.bits >>> 0).writes.push(UNKNOWN);
    if (isLoad) for (let number = 0; number < PC; number++) if (word & (1 << number)) this.set(number, UNKNOWN);
  }
}

function noteFirst(places: Map<number, number>, value: number, offset: number): void {
  places.set(value, Math.min(places.get(value) ?? offset, offset));
}

function isAdrThenCompareWithZero(first: number, second: number): boolean {
  return (first & 0x0fff0000) === 0x024f0000 && (second & 0x0fffffff) === (0x03500000 | ((first & 0xf000) << 4));
}

function combine(operation: number, left: Value, right: Value): Value {
  if (operation === OP.mov) return right;
  if (right.known !== ALL)
    return operation === OP.orr || operation === OP.and ? swapped(operation, left, right) : UNKNOWN;
  const { from, known, bits } = left;
  if (operation === OP.mvn) return constant(~right.bits);
  if (operation === OP.orr) return { from, known: known | right.bits, bits: bits | right.bits };
  if (operation === OP.bic) return { from, known: known | right.bits, bits: bits & ~right.bits };
  if (operation === OP.and) return { from, known: known | ~right.bits, bits: bits & right.bits };
  if (known === ALL && operation === OP.add) return constant(bits + right.bits);
  return known === ALL && operation === OP.sub ? constant(bits - right.bits) : UNKNOWN;
}

function swapped(operation: number, left: Value, right: Value): Value {
  return left.known === ALL ? combine(operation, right, left) : UNKNOWN;
}

export function scanProgram({ image, sections, contentAt, symbols }: Program): Evidence {
  const scanner = new Scanner();
  for (const { kind, loadAddress, size } of sections) {
    const segment = image.segments.find(
      ({ address, bytes }) => loadAddress >= address && loadAddress < address + bytes.length,
    );
    const start = loadAddress - (segment?.address ?? 0);
    if (!segment || kind === "zeroed") continue;
    const [bytes, offset] = [segment.bytes.subarray(start, start + size), loadAddress - image.segments[0].address];
    if (kind === "code") scanner.scan(bytes, offset);
    // A script may put data into the same section as code.
    scanner.scanData(bytes, offset);
  }
  scanner.complete =
    sections.every(({ kind, size }) => kind !== "code" || size <= MOST_BYTES_SCANNED) &&
    !symbols.some(({ kind, address }) => kind === "function" && contentAt(address) === "thumb");
  return scanner;
}
