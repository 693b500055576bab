import { AT, TAG } from "../../program/dwarf/constants";
import { locationAt } from "../../program/dwarf/lists";
import { compute, type FrameState, fromLittleEndian, locate, type Place } from "../../program/dwarf/location";
import { constantOf, typeFrom } from "../../program/dwarf/types";
import type { Die } from "../../program/dwarf/units";
import type { Loaded } from "../target";
import { callsLeadingTo, functionOf } from "./stack/tail-calls";
import type { Activation } from "./stack/unwind";
import { composite, constant, memory, NOWHERE, register, type Storage, Unavailable } from "./storage";
import { computed, stored, type Value } from "./value";

/** How many callers back the value of an argument is traced. */
const MOST_CALLERS_ASKED = 16;

/** The value of a variable, parameter, enumerator or function. Without an activation only static ones have any. */
export function valueOfDeclaration(loaded: Loaded, die: Die, activation?: Activation): Value {
  if (die.tag === TAG.enumerator) return computed(typeFrom(die.parent), constantOf(die) ?? 0n);
  if (die.tag === TAG.subprogram) {
    const address = die.number(AT.low_pc) ?? loaded.program.symbol(die.name ?? "")?.address;
    return stored(typeFrom(die), address === undefined ? NOWHERE : memory(loaded.machine, address));
  }
  return { ...stored(typeFrom(die.type), storageOf(loaded, die, activation)), isVariable: true };
}

function storageOf(loaded: Loaded, die: Die, activation: Activation | undefined): Storage {
  const fixed = die.holderOf(AT.const_value);
  const holder = die.holderOf(AT.location);
  if (fixed && !die.attributes.has(AT.location)) {
    const characters = fixed.string(AT.const_value);
    return constant(characters === undefined ? (constantOf(fixed) ?? 0n) : fromLittleEndian(Buffer.from(characters)));
  }
  const expression = holder && locationAt(holder, AT.location, activation?.linkPc ?? -1);
  if (!expression) return NOWHERE;
  const pieces = locate(expression, holder.unit, frameState(loaded, activation));
  const toStorage = (place: Place): Storage => {
    if (place.kind === "memory") return memory(loaded.machine, place.address);
    if (place.kind === "value") return constant(place.value);
    if (place.kind === "nowhere" || !activation) return NOWHERE;
    // A value wider than a register goes on in the next ones.
    const cells = [0, 1, 2, 3].map((step) => activation.registers.get(place.register + step));
    return composite(cells.map((cell) => ({ storage: register(loaded.machine, cell), size: 4 })));
  };
  if (pieces[0].size === undefined) return toStorage(pieces[0].place);
  return composite(pieces.map(({ place, size = 0 }) => ({ storage: toStorage(place), size })));
}

function frameState(loaded: Loaded, activation: Activation | undefined, depth = 0): FrameState {
  const owner = activation && functionOf(activation);
  const state: FrameState = {
    register: (number) => activation?.registers.get(number).value,
    cfa: () => activation?.cfa,
    read(address, size) {
      try {
        return memory(loaded.machine, address).read(0, size);
      } catch (error) {
        if (error instanceof Unavailable) return undefined;
        throw error;
      }
    },
    frameBase: () =>
      owner &&
      compute(locationAt(owner, AT.frame_base, activation.linkPc), owner.unit, {
        ...state,
        frameBase: () => undefined,
      }),
    entryValue(number) {
      const caller = depth < MOST_CALLERS_ASKED ? activation?.caller() : undefined;
      const calling = caller && functionOf(caller);
      const calls = activation && calling ? callsLeadingTo(activation) : [];
      if (!calling || calls.length === 0) return undefined;
      // A function that left by a tail call has nothing left but what it was itself called with.
      const last = calls.reduce(
        (outer, site): FrameState => ({
          ...frameState(loaded, undefined),
          entryValue: (argument) => compute(site.values.get(argument), calling.unit, outer),
        }),
        frameState(loaded, caller, depth + 1),
      );
      return last.entryValue(number);
    },
  };
  return state;
}
