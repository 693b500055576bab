import type { Assembly } from "./assembly";
import { align, emitValue } from "./data";
import { constant, isPlain, type Operand } from "./expression";
import { AsmSymbol } from "./symbols";

/** The label of a word in the next literal pool. armasm first looks for one in an earlier pool, up to `reachBack`. */
export function addLiteral(assembly: Assembly, operand: Operand, reachBack = 0): Operand {
  const { literals, pooled, offset } = assembly.current;
  const number = assembly.evaluator.known(operand.expression);
  const key = number ?? keyOf(assembly, operand);
  const earlier = assembly.dialect === "armasm" ? pooled.get(key) : undefined;
  let literal = earlier?.label.place && offset - earlier.label.place.offset <= reachBack ? earlier : literals.get(key);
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
  const { literals, pooled } = assembly.current;
  if (literals.size === 0) return;
  align(assembly, 4, { pattern: [0] });
  for (const [key, literal] of literals) {
    assembly.placeHere(literal.label);
    emitValue(assembly, 4, literal.operand);
    pooled.set(key, literal);
  }
  literals.clear();
}
