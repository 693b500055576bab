import type { Text } from "../../../main/api/common";
import { INSTRUCTIONS, type Instruction, LATER_INSTRUCTIONS } from "./instructions";

type Table = Readonly<Record<string, readonly [en: string, zh: string]>>;

const CONDITIONS: Table = {
  eq: ["if equal (Z = 1)", "相等时执行（Z = 1）"],
  ne: ["if not equal (Z = 0)", "不相等时执行（Z = 0）"],
  cs: ["if the carry is set (C = 1)", "有进位时执行（C = 1）"],
  hs: ["if unsigned higher or the same (C = 1)", "无符号大于等于时执行（C = 1）"],
  cc: ["if the carry is clear (C = 0)", "无进位时执行（C = 0）"],
  lo: ["if unsigned lower (C = 0)", "无符号小于时执行（C = 0）"],
  mi: ["if negative (N = 1)", "为负时执行（N = 1）"],
  pl: ["if positive or zero (N = 0)", "非负时执行（N = 0）"],
  vs: ["on overflow (V = 1)", "溢出时执行（V = 1）"],
  vc: ["without overflow (V = 0)", "未溢出时执行（V = 0）"],
  hi: ["if unsigned higher (C = 1 and Z = 0)", "无符号大于时执行（C = 1 且 Z = 0）"],
  ls: ["if unsigned lower or the same (C = 0 or Z = 1)", "无符号小于等于时执行（C = 0 或 Z = 1）"],
  ge: ["if signed greater or equal (N = V)", "有符号大于等于时执行（N = V）"],
  lt: ["if signed less (N ≠ V)", "有符号小于时执行（N ≠ V）"],
  gt: ["if signed greater (Z = 0 and N = V)", "有符号大于时执行（Z = 0 且 N = V）"],
  le: ["if signed less or equal (Z = 1 or N ≠ V)", "有符号小于等于时执行（Z = 1 或 N ≠ V）"],
  al: ["always", "总是执行"],
};

const SUFFIXES: Table = {
  s: ["sets the flags; with pc as Rd, restores CPSR from SPSR", "更新标志位；Rd 为 pc 时用 SPSR 恢复 CPSR"],
  b: ["a byte", "字节"],
  h: ["a halfword", "半字"],
  sb: ["a byte, sign-extended", "字节，符号扩展"],
  sh: ["a halfword, sign-extended", "半字，符号扩展"],
  t: ["with User mode's permissions", "按用户模式的权限访问"],
  bt: ["a byte, with User mode's permissions", "字节，按用户模式的权限访问"],
  l: ["a long transfer", "长传送"],
  ia: ["the address goes up after each word", "每次传送后地址增加"],
  ib: ["the address goes up before each word", "每次传送前地址增加"],
  da: ["the address goes down after each word", "每次传送后地址减小"],
  db: ["the address goes down before each word", "每次传送前地址减小"],
  fd: ["a full descending stack, the usual kind", "满递减栈，最常用"],
  fa: ["a full ascending stack", "满递增栈"],
  ed: ["an empty descending stack", "空递减栈"],
  ea: ["an empty ascending stack", "空递增栈"],
};

const TOO_NEW = { en: "not on the ARM920T or the ARM7TDMI", zh: "ARM920T 和 ARM7TDMI 不支持" };

export interface Mnemonic {
  readonly name: string;
  readonly instruction: Instruction;
  readonly suffix: string;
  readonly condition: string;
}

/** Every spelling: the condition comes before the suffix in the old syntax, and after it in the unified one. */
const SPELLINGS = new Map<string, Mnemonic>();
for (const [name, instruction] of [...LATER_INSTRUCTIONS, ...INSTRUCTIONS]) {
  for (const suffix of ["", ...instruction.suffixes]) {
    for (const condition of ["", ...Object.keys(CONDITIONS)]) {
      const mnemonic = { name, instruction, suffix, condition };
      SPELLINGS.set(name + condition + suffix, mnemonic).set(name + suffix + condition, mnemonic);
    }
  }
}

export function parseMnemonic(word: string): Mnemonic | undefined {
  return SPELLINGS.get(word.toLowerCase());
}

/** What the letters after the name add. */
export function explainParts({ name, suffix, condition }: Mnemonic): { part: string; meaning: Text }[] {
  const explain = (part: string, table: Table): { part: string; meaning: Text }[] =>
    part ? [{ part, meaning: { en: table[part][0], zh: table[part][1] } }] : [];
  const later = LATER_INSTRUCTIONS.has(name) ? [{ part: "ARMv5TE", meaning: TOO_NEW }] : [];
  return [...explain(suffix, SUFFIXES), ...explain(condition, CONDITIONS), ...later];
}

/** The spellings worth offering for what has been typed: conditions only for branches, or once the name is whole. */
export function spellingsFor(typed: string): [string, Mnemonic][] {
  const start = typed.toLowerCase();
  return [...SPELLINGS].filter(
    ([spelling, { name, condition, suffix }]) =>
      spelling.startsWith(start) &&
      condition !== "al" &&
      (INSTRUCTIONS.has(name) || spelling === start) &&
      (condition === "" ||
        name === "b" ||
        (start.length > name.length && (suffix === "" || start.length > name.length + 1))),
  );
}
