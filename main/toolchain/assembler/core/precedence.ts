import { checkLimit } from "./limits";
import type { Scanner } from "./scanner";

/** A language of binary operators over some kind of term. */
export interface Grammar<Term> {
  /** Matches any binary operator; sticky. */
  readonly operators: RegExp;
  /** Higher binds tighter; `undefined` for what is no operator after all. */
  rank(operator: string): number | undefined;
  combine(operator: string, left: Term, right: Term): Term;
  /** Reads a unary operation, a bracket or a single value. */
  term(scanner: Scanner, depth: number): Term;
}

/** Reads terms joined by operators of at least rank `least`, from left to right. */
export function climb<Term>(grammar: Grammar<Term>, scanner: Scanner, depth = 0, least = 0): Term {
  checkLimit("expressionDepth", depth);
  let left = grammar.term(scanner, depth);
  for (;;) {
    const operator = scanner.sees(grammar.operators);
    const rank = operator === null ? undefined : grammar.rank(operator);
    if (operator === null || rank === undefined || rank < least) return left;
    scanner.index += operator.length;
    left = grammar.combine(operator, left, climb(grammar, scanner, depth, rank + 1));
  }
}
