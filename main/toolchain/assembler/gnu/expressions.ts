import type { Assembly } from "../core/assembly";
import {
  ADD,
  constant,
  type Expression,
  nonZeroDivisor,
  type Operand,
  type Operator,
  operation,
  reference,
  SUBTRACT,
} from "../core/expression";
import { checkLimit } from "../core/limits";
import type { Position } from "../core/line";
import { climb, type Grammar } from "../core/precedence";
import { fail, replacing } from "../core/problem";
import type { Scanner } from "../core/scanner";
import { characterCode } from "../core/strings";
import { AsmSymbol } from "../core/symbols";

export const NAME = /[\p{L}_.$][\p{L}\d_.$]*/uy;
const NUMBER = /\d\w*/y;
const CHARACTER = /'(?:\\[0-7]{1,3}|\\x[\da-f]{1,2}|\\.|[^\\])'?/iy;

function arithmetic(apply: (a: bigint, b: bigint) => bigint): Operator {
  return { kind: "other", apply: (a, b) => BigInt.asIntN(64, apply(a, b)) };
}

/** True is -1. */
function comparison(test: (a: bigint, b: bigint) => boolean): Operator {
  return { kind: "compare", apply: (a, b) => (test(a, b) ? -1n : 0n) };
}

export function shiftCount(count: bigint): bigint {
  return count < 0n || count > 64n ? 64n : count;
}

/** From the loosest to the tightest. Unlike in C, the bitwise operators bind tighter than + and -. */
const RANKS: readonly Readonly<Record<string, Operator>>[] = [
  { "||": arithmetic((a, b) => (a || b ? 1n : 0n)) },
  { "&&": arithmetic((a, b) => (a && b ? 1n : 0n)) },
  {
    "==": comparison((a, b) => a === b),
    "!=": comparison((a, b) => a !== b),
    "<>": comparison((a, b) => a !== b),
    "<": comparison((a, b) => a < b),
    "<=": comparison((a, b) => a <= b),
    ">": comparison((a, b) => a > b),
    ">=": comparison((a, b) => a >= b),
  },
  { "+": ADD, "-": SUBTRACT },
  {
    "|": arithmetic((a, b) => a | b),
    "&": arithmetic((a, b) => a & b),
    "^": arithmetic((a, b) => a ^ b),
    "!": arithmetic((a, b) => a | ~b),
  },
  {
    "*": arithmetic((a, b) => a * b),
    "/": arithmetic((a, b) => a / nonZeroDivisor(b)),
    "%": arithmetic((a, b) => a % nonZeroDivisor(b)),
    "<<": arithmetic((a, b) => a << shiftCount(b)),
    ">>": arithmetic((a, b) => BigInt.asUintN(64, a) >> shiftCount(b)),
  },
];

const BINARY = Object.fromEntries(
  RANKS.flatMap((row, rank) => Object.entries(row).map(([token, operator]) => [token, { rank, operator }])),
);
const UNARY: Readonly<Record<string, Operator>> = {
  "-": SUBTRACT,
  "+": ADD,
  "~": arithmetic((_, b) => ~b),
  "!": arithmetic((_, b) => (b ? 0n : 1n)),
};
const ZERO = constant(0);

/** An integer as C writes it, with binary too. */
export function integerValue(written: string): bigint | null {
  const [, digits] = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(?:ul{0,2}|l{1,2}u?)?$/i.exec(written) ?? [];
  return digits ? BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits) : null;
}

export function characterValue(scanner: Scanner): bigint | null {
  const written = scanner.peek() === "'" ? scanner.match(CHARACTER) : null;
  return written === null ? null : BigInt(characterCode(written.slice(1)));
}

export function failAsBadNumber(written: string, at: Position): never {
  const [, digits] = /^(?:0[oO][xX]|0[oO]|(?=[\da-f]+h$))([\da-f]+)h?$/i.exec(written) ?? [];
  const edit = digits && /h$/i.test(written) ? replacing(at, written.length, `0x${digits}`) : undefined;
  const [en, zh] = /^0\d+$/.test(written)
    ? ["A leading 0 means octal; drop it for decimal.", "以 0 开头表示八进制；十进制数请去掉开头的 0。"]
    : ["Write 255 or 0xFF.", "请写成 255 或 0xFF 的形式。"];
  fail(`${written} is not a number. ${en}`, `${written} 不是有效的数。${zh}`, at, edit);
}

/** GNU expressions, with the numeric labels that they refer to as `1b` and `1f`. */
export class Expressions implements Grammar<Expression> {
  readonly operators = /<<|>>|<>|[<>=!]=|&&|\|\||[-+*/%&|^<>]|!(?=\s*[\w(])/y;
  private readonly behind = new Map<number, AsmSymbol>();
  private readonly ahead = new Map<number, AsmSymbol>();

  constructor(private readonly assembly: Assembly) {}

  readonly read = (scanner: Scanner): Operand => {
    const at = scanner.position();
    return { expression: climb(this, scanner), at };
  };

  defineNumeric(number: number): void {
    this.behind.set(number, this.assembly.placeHere(this.nextLabel(number)));
    this.ahead.delete(number);
  }

  rank(operator: string): number {
    return BINARY[operator].rank;
  }

  combine(operator: string, left: Expression, right: Expression): Expression {
    return operation(BINARY[operator].operator, left, right);
  }

  term(scanner: Scanner, depth: number): Expression {
    checkLimit("expressionDepth", depth);
    const next = scanner.peek();
    if (next >= "0" && next <= "9") return this.number(scanner);
    if (next in UNARY && scanner.accept(next)) return operation(UNARY[next], ZERO, this.term(scanner, depth + 1));
    if (scanner.accept("(")) {
      const inner = climb(this, scanner, depth + 1);
      scanner.expect(")");
      return inner;
    }
    const character = characterValue(scanner);
    if (character !== null) return constant(character);
    const name = scanner.match(NAME) ?? scanner.expected("a number or a name", "数值或符号");
    return name === "." ? this.assembly.here() : reference(this.assembly.symbols.named(name));
  }

  private number(scanner: Scanner): Expression {
    const at = scanner.position();
    const written = scanner.match(NUMBER) ?? "";
    const value = integerValue(written);
    if (value !== null) return constant(value);
    if (!/^\d+[bf]$/i.test(written)) failAsBadNumber(written, at);
    const number = Number.parseInt(written, 10);
    const symbol = /f$/i.test(written) ? this.nextLabel(number) : this.behind.get(number);
    if (symbol) return reference(symbol);
    fail(
      `There is no label ${number}: above this line. For one below, write ${number}f.`,
      `这一行之前没有标号 ${number}:。如果标号在后面，请写 ${number}f。`,
      at,
    );
  }

  private nextLabel(number: number): AsmSymbol {
    const symbol = this.ahead.get(number) ?? new AsmSymbol(`${number}f`, true);
    this.ahead.set(number, symbol);
    return symbol;
  }
}
