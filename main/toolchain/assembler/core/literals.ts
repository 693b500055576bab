import type { Assembly } from "./assembly";
import { align, emitValue } from "./data";
import { constant, type Expression, isPlain, type Operand } from "./expression";
import { AsmSymbol } from "./symbols";

/** The operand's number, if `ldr rd, =operand` may use it at once. As in GNU as, a distance across padding waits. */
export function literalNumber(assembly: Assembly, { expression }: Operand): bigint | null {
  const known = assembly.evaluator.known(expression);
  return known !== null && new Set(stretches(expression)).size <= 1 ? known : null;
}

function stretches(expression: Expression): number[] {
  if (expression.kind === "operation") return [...stretches(expression.left), ...stretches(expression.right)];
  return expression.kind === "symbol" && expression.symbol.place ? [expression.symbol.stretch] : [];
}

/** The label of a word in the next literal pool that will hold the operand. */
export function addLiteral(assembly: Assembly, operand: Operand): Operand {
  const { literals } = assembly.current;
  const number = literalNumber(assembly, operand);
  const key = number ?? keyOf(assembly, operand);
  let literal = literals.get(key);
  if (!literal) {
    const stored = number === null ? operand : { expression: constant(number), at: operand.at };
    literal = { operand: stored, label: new AsmSymbol("literal", true) };
    literals.set(key, literal);
  }
  return { expression: { kind: "symbol", symbol: literal.label }, at: operand.at };
}

/** Equal for the same symbol with the same addend; anything more involved gets a word of its own. */
function keyOf(assembly: Assembly, operand: Operand): unknown {
  const { expression } = operand;
  if (expression.kind === "symbol") return expression.symbol;
  const value = assembly.evaluator.soFar(expression);
  if (!value?.base || isPlain(value) || value.minus) return operand;
  if (value.number === 0n) return value.base;
  return value.base.temporary ? operand : `${value.base.name}+${value.number}`;
}

export function emitLiteralPool(assembly: Assembly): void {
  const { literals } = assembly.current;
  if (literals.size === 0) return;
  align(assembly, 4, { pattern: [0] });
  for (const { operand, label } of literals.values()) {
    assembly.placeHere(label);
    emitValue(assembly, 4, operand);
  }
  literals.clear();
}
