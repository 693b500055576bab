import { ADD, failAsDivisionByZero, type Operator, SUBTRACT } from "../core/expression";
import { byName } from "../core/tables";

export const unsigned = (value: bigint): bigint => BigInt.asUintN(32, value);

/** armasm computes with unsigned 32-bit numbers. */
export function arithmetic(
  apply: (a: bigint, b: bigint) => bigint | boolean,
  kind: Operator["kind"] = "other",
): Operator {
  return { kind, apply: (a, b) => unsigned(BigInt(apply(unsigned(a), unsigned(b)))) };
}

export type Binary =
  | { readonly rank: number; readonly gives: "number" | "logical"; readonly operator: Operator }
  | { readonly rank: number; readonly gives: "string"; readonly operator: "left" | "right" | "join" };

const RANK = { logical: 0, relation: 1, sum: 2, shift: 3, string: 4, product: 5 } as const;

function numeric(rank: number, apply: (a: bigint, b: bigint) => bigint): Binary {
  return { rank, gives: "number", operator: arithmetic(apply) };
}

function relation(test: (a: bigint, b: bigint) => boolean): Binary {
  return { rank: RANK.relation, gives: "logical", operator: arithmetic(test, "compare") };
}

function logical(test: (a: boolean, b: boolean) => boolean): Binary {
  return { rank: RANK.logical, gives: "logical", operator: arithmetic((a, b) => test(a !== 0n, b !== 0n)) };
}

function rotateLeft(value: bigint, count: bigint): bigint {
  return (value << (count & 31n)) | (value >> (32n - (count & 31n)));
}

export const BINARY = byName<Binary>({
  "*": numeric(RANK.product, (a, b) => a * b),
  "/": numeric(RANK.product, (a, b) => a / (b || failAsDivisionByZero())),
  ":MOD: %": numeric(RANK.product, (a, b) => a % (b || failAsDivisionByZero())),
  ":LEFT:": { rank: RANK.string, gives: "string", operator: "left" },
  ":RIGHT:": { rank: RANK.string, gives: "string", operator: "right" },
  ":CC:": { rank: RANK.string, gives: "string", operator: "join" },
  ":SHL: <<": numeric(RANK.shift, (a, b) => (b > 31n ? 0n : a << b)),
  ":SHR: >>": numeric(RANK.shift, (a, b) => a >> b),
  ":ROL:": numeric(RANK.shift, rotateLeft),
  ":ROR:": numeric(RANK.shift, (a, b) => rotateLeft(a, -b)),
  "+": { rank: RANK.sum, gives: "number", operator: { ...ADD, apply: (a, b) => unsigned(a + b) } },
  "-": { rank: RANK.sum, gives: "number", operator: { ...SUBTRACT, apply: (a, b) => unsigned(a - b) } },
  ":AND: &": numeric(RANK.sum, (a, b) => a & b),
  ":OR: |": numeric(RANK.sum, (a, b) => a | b),
  ":EOR: ^": numeric(RANK.sum, (a, b) => a ^ b),
  "= ==": relation((a, b) => a === b),
  "/= <> >< !=": relation((a, b) => a !== b),
  "<": relation((a, b) => a < b),
  "<=": relation((a, b) => a <= b),
  ">": relation((a, b) => a > b),
  ">=": relation((a, b) => a >= b),
  ":LAND: &&": logical((a, b) => a && b),
  ":LOR: ||": logical((a, b) => a || b),
  ":LEOR:": logical((a, b) => a !== b),
});
