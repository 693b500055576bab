import type { Register } from "../bus/register";
import { text } from "../text";
import { fieldGate, type Stage } from "./interrupts/stage";

/** The stage of the interrupt diagram for a unit's own interrupt enable. */
export function enableGate(register: Register, field: string, unit: string, wanted = 1): Stage {
  const trouble = text(`The ${unit} unit's own interrupt enable is off.`, `${unit} 模块自身的中断未使能。`);
  return fieldGate(register, field, wanted, text("Interrupt enable", "中断使能"), trouble);
}
