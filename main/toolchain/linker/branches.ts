import { ByteReader, type ElfRelocation, R_ARM, STT } from "../../program/elf";
import { addressOf, type InputSection, type LinkSymbol } from "./model";

/** A branch that a veneer can help: B and BL in ARM state, BL in Thumb state. */
export interface Branch {
  readonly symbol: LinkSymbol;
  /** From the symbol to the target. */
  readonly distance: number;
  readonly address: number;
  readonly fromThumb: boolean;
  readonly toThumb: boolean;
  /** An unconditional call, which can become a BLX. */
  readonly isCall: boolean;
  /** It was written as BLX. */
  readonly exchanges: boolean;
}

const ARM_BRANCHES: readonly number[] = [R_ARM.PC24, R_ARM.CALL, R_ARM.JUMP24, R_ARM.PLT32];
const ARM_REACH = 1 << 25;
const THUMB_REACH = 1 << 22;
const ARM_BL = 0xeb000000;
const ARM_BLX = 0xfa000000;
const ARM_NOP = 0x01a00000;
const THUMB_NOP = 0x46c0;

export function signExtend(value: number, bits: number): number {
  return (value << (32 - bits)) >> (32 - bits);
}

export function readBranch(section: InputSection, relocation: ElfRelocation): Branch | undefined {
  const { type, offset } = relocation;
  const fromThumb = type === R_ARM.THM_CALL;
  if ((!fromThumb && !ARM_BRANCHES.includes(type)) || offset + 4 > section.bytes.length) return undefined;
  const word = new ByteReader(section.bytes, offset).u32();
  const exchanges = fromThumb ? !(word & 0x10000000) : word >>> 28 === 0xf;
  const stored = fromThumb
    ? signExtend(((word & 0x7ff) << 12) | (((word >>> 16) & 0x7ff) << 1), 23)
    : signExtend(word << 2, 26) + (exchanges ? (word >>> 23) & 2 : 0);
  const symbol = section.file.symbols[relocation.symbol];
  return {
    symbol,
    distance: (relocation.addend ?? stored) + pipeline(fromThumb),
    address: section.address + offset,
    fromThumb,
    // Only a function says which state it is in. Any other label is taken to be what the instruction expects.
    toThumb: symbol.type === STT.FUNC ? symbol.thumb : fromThumb !== exchanges,
    isCall: fromThumb || exchanges || word >>> 24 === ARM_BL >>> 24,
    exchanges,
  };
}

export function targetOf(branch: Branch): number {
  return (addressOf(branch.symbol) + branch.distance) >>> 0;
}

export function reaches({ address, fromThumb }: Pick<Branch, "address" | "fromThumb">, target: number): boolean {
  const offset = target - address - pipeline(fromThumb);
  const reach = fromThumb ? THUMB_REACH : ARM_REACH;
  return offset >= -reach && offset < reach;
}

/** The instruction `word`, made to go to `target`. Of a Thumb pair, the first halfword is the low one. */
export function encodeBranch(branch: Branch, word: number, target: number, toThumb: boolean): number {
  const offset = target - branch.address - pipeline(branch.fromThumb);
  if (branch.fromThumb) {
    const aligned = toThumb ? offset : (offset + 2) & ~3;
    return 0xf000 | ((aligned >> 12) & 0x7ff) | (((toThumb ? 0xf800 : 0xe800) | ((aligned >> 1) & 0x7ff)) << 16);
  }
  const opcode = toThumb ? ARM_BLX | ((offset & 2) << 23) : branch.exchanges ? ARM_BL : word & 0xff000000;
  return opcode | ((offset >> 2) & 0xffffff);
}

/** What a call to a weak symbol that nobody defines becomes. */
export function skipBranch(branch: Branch, word: number): number {
  if (branch.fromThumb) return THUMB_NOP | (THUMB_NOP << 16);
  return ((branch.exchanges ? ARM_BL : word) & 0xf0000000) | ARM_NOP;
}

function pipeline(thumb: boolean): number {
  return thumb ? 4 : 8;
}
