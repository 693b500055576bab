import { ByteReader, MalformedData } from "../elf";
import { lastAtOrBefore } from "../search";
import { CFA } from "./constants";
import { readRecord, unlessDamaged } from "./forms";
import type { AddressRange } from "./lists";

/** Where the caller's value of a register is. Registers without a rule still hold it. */
export type RegisterRule =
  | { readonly kind: "saved" | "value"; readonly offset: number }
  | { readonly kind: "register"; readonly register: number }
  | { readonly kind: "lost" };

/** How to find the caller from one address. The CFA is the stack pointer's value at the call. */
export interface FrameRules extends AddressRange {
  readonly cfaRegister: number;
  readonly cfaOffset: number;
  readonly returnRegister: number;
  readonly registers: ReadonlyMap<number, RegisterRule>;
}

interface Common {
  readonly codeFactor: number;
  readonly dataFactor: number;
  readonly returnRegister: number;
  readonly instructions: Uint8Array;
}

interface Description extends AddressRange {
  readonly common: Common;
  readonly instructions: Uint8Array;
}

interface Row {
  cfaRegister: number;
  cfaOffset: number;
  registers: Map<number, RegisterRule>;
}

const COMMON_ID = 0xffffffff;
const STACK_POINTER = 13;
const ADVANCE_SIZES: Readonly<Record<number, number>> = {
  [CFA.advance_loc1]: 1,
  [CFA.advance_loc2]: 2,
  [CFA.advance_loc4]: 4,
};

/** The call frame information in `.debug_frame`. */
export class CallFrames {
  private readonly descriptions: Description[] = [];

  constructor(section: Uint8Array, isLinked: (range: AddressRange) => boolean) {
    const reader = new ByteReader(section);
    unlessDamaged(() => {
      while (!reader.atEnd) {
        const record = readRecord(reader);
        const description = unlessDamaged(() => readDescription(record, section));
        if (description && isLinked(description)) this.descriptions.push(description);
      }
    });
    this.descriptions.sort((a, b) => a.start - b.start);
  }

  /** `undefined` where there are no rules, or where they are expressions, which ARM compilers do not write. */
  at(address: number): FrameRules | undefined {
    const found = this.descriptions[lastAtOrBefore(this.descriptions, address, ({ start }) => start)];
    if (!found || address >= found.end) return undefined;
    const { start, end, common } = found;
    return unlessDamaged(() => {
      const blank = { cfaRegister: STACK_POINTER, cfaOffset: 0, registers: new Map() };
      const initial = new RowMachine(common, blank).run(common.instructions, 0, 0);
      const row = new RowMachine(common, initial).run(found.instructions, start, address);
      return { ...row, start, end, returnRegister: common.returnRegister };
    });
  }
}

function readDescription(record: ByteReader, section: Uint8Array): Description | undefined {
  const commonAt = record.u32();
  if (commonAt === COMMON_ID) return undefined;
  const start = (record.u32() & ~1) >>> 0;
  const end = start + record.u32();
  const common = readCommon(readRecord(new ByteReader(section, commonAt)));
  return { start, end, common, instructions: record.data.subarray(record.offset) };
}

function readCommon(record: ByteReader): Common {
  record.skip(4);
  const version = record.u8();
  const augmentation = record.string();
  // Without the plus, ARM's compilers count the CFA's offset the other way, and scaled.
  if (augmentation !== "" && augmentation !== "armcc+") throw new MalformedData("unknown augmentation");
  if (version >= 4) record.skip(2);
  const [codeFactor, dataFactor, returnRegister] = [record.uleb(), record.sleb(), record.uleb()];
  return { codeFactor, dataFactor, returnRegister, instructions: record.data.subarray(record.offset) };
}

class RowMachine {
  private row: Row;
  private readonly remembered: Row[] = [];

  constructor(
    private readonly common: Common,
    private readonly initial: Row,
  ) {
    this.row = copy(initial);
  }

  run(instructions: Uint8Array, start: number, address: number): Row {
    const reader = new ByteReader(instructions);
    for (let location = start; !reader.atEnd && location <= address; ) {
      const byte = reader.u8();
      const [opcode, operand] = byte >= CFA.advance_loc ? [byte & 0xc0, byte & 0x3f] : [byte, undefined];
      if (opcode === CFA.set_loc) location = reader.u32();
      else if (opcode === CFA.advance_loc || opcode in ADVANCE_SIZES) {
        location += (operand ?? reader.unsigned(ADVANCE_SIZES[opcode])) * this.common.codeFactor;
      } else if (!this.changeCfa(opcode, reader)) this.changeRegister(opcode, operand ?? reader.uleb(), reader);
    }
    return this.row;
  }

  private changeCfa(opcode: number, reader: ByteReader): boolean {
    const { row } = this;
    if (opcode === CFA.def_cfa || opcode === CFA.def_cfa_sf || opcode === CFA.def_cfa_register)
      row.cfaRegister = reader.uleb();
    if (opcode === CFA.def_cfa || opcode === CFA.def_cfa_offset) row.cfaOffset = reader.uleb();
    else if (opcode === CFA.def_cfa_sf || opcode === CFA.def_cfa_offset_sf)
      row.cfaOffset = reader.sleb() * this.common.dataFactor;
    else if (opcode === CFA.remember_state) this.remembered.push(copy(row));
    else if (opcode === CFA.restore_state) this.row = this.remembered.pop() ?? row;
    else return opcode === CFA.nop || opcode === CFA.def_cfa_register;
    return true;
  }

  private changeRegister(opcode: number, register: number, reader: ByteReader): void {
    const { dataFactor } = this.common;
    const set = (rule: RegisterRule | undefined): void => {
      if (rule) this.row.registers.set(register, rule);
      else this.row.registers.delete(register);
    };
    if (opcode === CFA.offset || opcode === CFA.offset_extended)
      set({ kind: "saved", offset: reader.uleb() * dataFactor });
    else if (opcode === CFA.offset_extended_sf) set({ kind: "saved", offset: reader.sleb() * dataFactor });
    else if (opcode === CFA.val_offset) set({ kind: "value", offset: reader.uleb() * dataFactor });
    else if (opcode === CFA.restore || opcode === CFA.restore_extended) set(this.initial.registers.get(register));
    else if (opcode === CFA.register) set({ kind: "register", register: reader.uleb() });
    else if (opcode === CFA.undefined) set({ kind: "lost" });
    else if (opcode === CFA.same_value) set(undefined);
    else if (opcode !== CFA.GNU_args_size) throw new MalformedData("unknown call frame instruction");
  }
}

function copy(row: Row): Row {
  return { ...row, registers: new Map(row.registers) };
}
