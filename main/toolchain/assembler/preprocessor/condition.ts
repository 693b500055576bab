import { checkLimit } from "../core/limits";
import { climb, type Grammar } from "../core/precedence";
import { fail } from "../core/problem";
import type { Scanner } from "../core/scanner";
import { characterValue, failAsBadNumber, integerValue, shiftCount } from "../gnu/expressions";

/** `null` stands for a division by zero, which is a mistake only if its result counts. */
type Term = bigint | null;
type Binary = (a: bigint, b: bigint) => bigint | boolean | null;

/** C's operators, from the loosest to the tightest. */
const RANKS: readonly Readonly<Record<string, Binary>>[] = [
  { "||": (a, b) => a !== 0n || b !== 0n },
  { "&&": (a, b) => a !== 0n && b !== 0n },
  { "|": (a, b) => a | b },
  { "^": (a, b) => a ^ b },
  { "&": (a, b) => a & b },
  { "==": (a, b) => a === b, "!=": (a, b) => a !== b },
  { "<": (a, b) => a < b, "<=": (a, b) => a <= b, ">": (a, b) => a > b, ">=": (a, b) => a >= b },
  { "<<": (a, b) => a << shiftCount(b), ">>": (a, b) => a >> shiftCount(b) },
  { "+": (a, b) => a + b, "-": (a, b) => a - b },
  { "*": (a, b) => a * b, "/": (a, b) => (b ? a / b : null), "%": (a, b) => (b ? a % b : null) },
];
const BINARY = Object.fromEntries(
  RANKS.flatMap((row, rank) => Object.entries(row).map(([token, apply]) => [token, { rank, apply }])),
);
const UNARY: Readonly<Record<string, (a: bigint) => bigint>> = {
  "-": (a) => -a,
  "+": (a) => a,
  "~": (a) => ~a,
  "!": (a) => BigInt(!a),
};

const GRAMMAR: Grammar<Term> = {
  operators: /<<|>>|[<>=!]=|&&|\|\||[-+*/%&|^<>]/y,
  rank: (operator) => BINARY[operator].rank,
  combine(operator, left, right) {
    if ((operator === "&&" && left === 0n) || (operator === "||" && left)) return BigInt(operator === "||");
    const result = left === null || right === null ? null : BINARY[operator].apply(left, right);
    return result === null ? null : BigInt.asIntN(64, BigInt(result));
  },
  term(scanner, depth) {
    checkLimit("expressionDepth", depth);
    const next = scanner.peek();
    if (next in UNARY && scanner.accept(next)) {
      const operand = GRAMMAR.term(scanner, depth + 1);
      return operand === null ? null : UNARY[next](operand);
    }
    if (scanner.accept("(")) {
      const inner = conditional(scanner, depth + 1);
      scanner.expect(")");
      return inner;
    }
    const at = scanner.position();
    const word = scanner.match(/\w+/y);
    if (word === null) return characterValue(scanner) ?? scanner.expected("a number or a name", "数值或符号");
    return /^\d/.test(word) ? (integerValue(word) ?? failAsBadNumber(word, at)) : 0n;
  },
};

function conditional(scanner: Scanner, depth: number): Term {
  const test = climb(GRAMMAR, scanner, depth);
  if (!scanner.accept("?")) return test;
  const yes = conditional(scanner, depth + 1);
  scanner.expect(":");
  const no = conditional(scanner, depth + 1);
  return test === null ? null : test ? yes : no;
}

/** The truth of an `#if` whose macros have been expanded. A name that is left counts as 0. */
export function isTrue(scanner: Scanner): boolean {
  const value = conditional(scanner, 0);
  scanner.finish("//");
  return (value ?? fail("This divides by zero.", "除数为零。")) !== 0n;
}
