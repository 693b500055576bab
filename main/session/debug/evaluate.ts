import type { Input } from "../../../emulator/input";
import type { Loaded } from "../target";
import { evaluate } from "./expression/interpret";
import { formatValue } from "./format";
import { Scope } from "./scope";
import { assignment, placeOf, pointerToValue, scalarOf, sizeOf } from "./value";

/** The value of a C expression in the running function. Like the rest of these, it throws `UserError`. */
export function evaluateNumber(loaded: Loaded, expression: string): number {
  return Number(scalarOf(evaluate(expression, new Scope(loaded))));
}

export function formatExpression(loaded: Loaded, expression: string, frame = 0): string {
  return formatValue(loaded, evaluate(expression, new Scope(loaded, frame)));
}

/** The memory that an expression names. One that is only a number or a computed pointer means that address. */
export function addressOf(loaded: Loaded, expression: string): { address: number; length: number } {
  const value = evaluate(expression, new Scope(loaded));
  const { type } = value;
  const address = placeOf(value);
  if (address !== undefined) return { address, length: type.kind === "function" ? 4 : sizeOf(value) || 1 };
  // A variable that lives in a register has no address. Asking for it says so.
  if (value.isVariable && type.kind !== "pointer") pointerToValue(value);
  return { address: Number(scalarOf(value)) >>> 0, length: type.kind === "pointer" ? type.target.size || 1 : 4 };
}

/** The inputs that give what `target` names the value of `source`. */
export function assign(loaded: Loaded, target: string, source: string, frame = 0): Input[] {
  const scope = new Scope(loaded, frame);
  return assignment(evaluate(target, scope), scalarOf(evaluate(source, scope)));
}
