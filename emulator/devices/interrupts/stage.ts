import { fieldMask } from "../../bus/description";
import type { Register } from "../../bus/register";
import { asText, type Text, text } from "../../text";

/** One step on a request's way from its origin to the handler. Plain data, for the diagram and for `why`. */
export interface Stage {
  /** A register, pin or unit, as the datasheet calls it. */
  readonly name: string;
  /** The bits concerned, such as `[17:16]`. */
  readonly bits?: string;
  readonly role: Text;
  /** A gate lets requests pass or not; a latch remembers one; a step only informs. */
  readonly kind: "gate" | "latch" | "step";
  /** Its setting in a word or two. */
  readonly state: Text;
  /** True while a request waits in a latch. */
  readonly pending?: boolean;
  /** The value of the whole register, and the instruction that last wrote it or -1. */
  readonly value?: number;
  readonly writtenAt?: number;
  /** Where a vector leads. */
  readonly handler?: number;
  /** Present while a gate is closed. */
  readonly closed?: Closure;
}

export interface Closure {
  /** What is wrong and what to do, in a sentence or two. */
  readonly problem: Text;
  /** The value of the whole register that would open the gate. */
  readonly opensWith?: number;
}

/** The facts of a stage that is one field of a register. */
export function fieldFacts(
  register: Register,
  name: string,
): Pick<Stage, "name" | "bits" | "state" | "value" | "writtenAt"> {
  const { msb, lsb, values } = register.describe(name);
  const value = register.field(name);
  return {
    name: register.name,
    bits: msb === lsb ? `[${lsb}]` : `[${msb}:${lsb}]`,
    state: values?.[value] ?? asText(String(value)),
    value: register.peek(),
    writtenAt: register.writtenAt,
  };
}

/** A gate that is open while a field has the `wanted` value. `trouble` says what it means that it has not. */
export function fieldGate(register: Register, name: string, wanted: number, role: Text, trouble: Text): Stage {
  const facts = fieldFacts(register, name);
  if (register.field(name) === wanted) return { ...facts, role, kind: "gate" };
  const description = register.describe(name);
  const width = (fieldMask(description) >>> description.lsb).toString(2).length;
  const value = width === 1 ? String(wanted) : `0b${wanted.toString(2).padStart(width, "0")}`;
  const where = `${register.name}${facts.bits}`;
  const problem = text(`${trouble.en} Set ${where} to ${value}.`, `${trouble.zh}请把 ${where} 设为 ${value}。`);
  return { ...facts, role, kind: "gate", closed: { problem, opensWith: register.withField(name, wanted) } };
}

export function fieldLatch(register: Register, name: string, role: Text): Stage {
  return { ...fieldFacts(register, name), role, kind: "latch", pending: register.field(name) === 1 };
}

/** The stage of the interrupt diagram for a unit's own interrupt enable. */
export function enableGate(register: Register, field: string, unit: string, wanted = 1): Stage {
  const trouble = text(`The ${unit} unit's own interrupt enable is off.`, `${unit} 模块自身的中断未使能。`);
  return fieldGate(register, field, wanted, text("Interrupt enable", "中断使能"), trouble);
}
