import type { Text } from "../../../main/api/common";

export interface Instruction {
  readonly operands: string;
  readonly meaning: Text;
  /** What may follow the name, before or after a condition. */
  readonly suffixes: readonly string[];
}

type Row = readonly [name: string, operands: string, en: string, zh: string];

function group(suffixes: readonly string[], rows: readonly Row[]): [string, Instruction][] {
  return rows.map(([name, operands, en, zh]) => [name, { operands, meaning: { en, zh }, suffixes }]);
}

const THREE = "Rd, Rn, Op2";
const SHIFT = "Rd, Rm, #n | Rs";
const LONG = "RdLo, RdHi, Rm, Rs";
const COPROCESSOR = "p15, 0, Rd, CRn, CRm, op2";
const BLOCK_MODES = ["ia", "ib", "da", "db", "fd", "fa", "ed", "ea"];

/** ARMv4T, and the pseudo-instructions that assemblers add. */
export const INSTRUCTIONS: ReadonlyMap<string, Instruction> = new Map([
  ...group(
    ["s"],
    [
      [
        "mov",
        "Rd, Op2",
        "Rd = Op2. An immediate must be 8 bits rotated by an even amount.",
        "Rd = Op2。立即数必须是 8 位数循环右移偶数位。",
      ],
      ["mvn", "Rd, Op2", "Rd = NOT Op2: every bit inverted.", "Rd = Op2 按位取反。"],
      ["add", THREE, "Rd = Rn + Op2.", "加法：Rd = Rn + Op2。"],
      [
        "adc",
        THREE,
        "Rd = Rn + Op2 + C: adds with the carry, for numbers wider than 32 bits.",
        "带进位加法：Rd = Rn + Op2 + C，用于超过 32 位的数。",
      ],
      ["sub", THREE, "Rd = Rn − Op2.", "减法：Rd = Rn − Op2。"],
      ["sbc", THREE, "Rd = Rn − Op2 − (1 − C): subtracts with the borrow.", "带借位减法：Rd = Rn − Op2 − (1 − C)。"],
      ["rsb", THREE, "Rd = Op2 − Rn: subtracts the other way round.", "反向减法：Rd = Op2 − Rn。"],
      ["rsc", THREE, "Rd = Op2 − Rn − (1 − C).", "带借位反向减法：Rd = Op2 − Rn − (1 − C)。"],
      ["neg", "Rd, Rm", "Rd = 0 − Rm.", "取负：Rd = 0 − Rm。"],
      ["and", THREE, "Rd = Rn AND Op2: keeps only the bits set in Op2.", "按位与：只保留 Op2 中为 1 的位。"],
      ["orr", THREE, "Rd = Rn OR Op2: sets the bits set in Op2.", "按位或：把 Op2 中为 1 的位置 1。"],
      ["eor", THREE, "Rd = Rn XOR Op2: flips the bits set in Op2.", "按位异或：翻转 Op2 中为 1 的位。"],
      ["bic", THREE, "Rd = Rn AND NOT Op2: clears the bits set in Op2.", "位清除：把 Op2 中为 1 的位清 0。"],
      ["lsl", SHIFT, "Shifts left, filling with zeros.", "逻辑左移，低位补 0。"],
      ["lsr", SHIFT, "Shifts right, filling with zeros.", "逻辑右移，高位补 0。"],
      ["asr", SHIFT, "Shifts right, copying the sign bit.", "算术右移，高位补符号位。"],
      ["ror", SHIFT, "Rotates right.", "循环右移。"],
      ["rrx", "Rd, Rm", "Rotates right by one bit, through the carry.", "带进位循环右移一位。"],
      [
        "mul",
        "Rd, Rm, Rs",
        "Rd = Rm × Rs, the low 32 bits. Rd must differ from Rm.",
        "乘法：Rd = Rm × Rs 的低 32 位。Rd 不能与 Rm 相同。",
      ],
      ["mla", "Rd, Rm, Rs, Rn", "Rd = Rm × Rs + Rn.", "乘加：Rd = Rm × Rs + Rn。"],
      ["umull", LONG, "RdHi:RdLo = Rm × Rs, unsigned.", "无符号长乘法：RdHi:RdLo = Rm × Rs。"],
      ["umlal", LONG, "RdHi:RdLo += Rm × Rs, unsigned.", "无符号长乘加：RdHi:RdLo += Rm × Rs。"],
      ["smull", LONG, "RdHi:RdLo = Rm × Rs, signed.", "有符号长乘法：RdHi:RdLo = Rm × Rs。"],
      ["smlal", LONG, "RdHi:RdLo += Rm × Rs, signed.", "有符号长乘加：RdHi:RdLo += Rm × Rs。"],
    ],
  ),
  ...group(
    [],
    [
      ["cmp", "Rn, Op2", "Sets the flags from Rn − Op2.", "比较：按 Rn − Op2 的结果设置标志位。"],
      ["cmn", "Rn, Op2", "Sets the flags from Rn + Op2.", "负数比较：按 Rn + Op2 的结果设置标志位。"],
      [
        "tst",
        "Rn, Op2",
        "Sets the flags from Rn AND Op2: Z is set if none of those bits is.",
        "位测试：按 Rn AND Op2 设置标志位，这些位全为 0 时 Z = 1。",
      ],
      [
        "teq",
        "Rn, Op2",
        "Sets the flags from Rn XOR Op2: Z is set if they are equal.",
        "相等测试：按 Rn XOR Op2 设置标志位，相等时 Z = 1。",
      ],
      ["b", "label", "Jumps to the label.", "跳转到标号处。"],
      ["bl", "label", "Calls: puts the return address in lr, then jumps.", "调用：把返回地址存入 lr，再跳转。"],
      [
        "bx",
        "Rm",
        "Jumps to Rm: in Thumb state if its bit 0 is 1, or else in ARM state.",
        "跳转到 Rm：其第 0 位为 1 则进入 Thumb 状态，否则为 ARM 状态。",
      ],
      [
        "push",
        "{registers}",
        "Stores registers on the stack, as stmfd sp! does.",
        "把寄存器压入栈，等同于 stmfd sp!。",
      ],
      [
        "pop",
        "{registers}",
        "Loads registers from the stack, as ldmfd sp! does.",
        "从栈中弹出到寄存器，等同于 ldmfd sp!。",
      ],
      ["mrs", "Rd, cpsr | spsr", "Reads a status register.", "读状态寄存器。"],
      [
        "msr",
        "cpsr_fields, Rm | #n",
        "Writes a status register: _c is the mode and the I and F masks, _f the flags. User mode can change only the flags.",
        "写状态寄存器：_c 是模式和 I、F 屏蔽位，_f 是标志位。用户模式只能改标志位。",
      ],
      [
        "swi",
        "#number",
        "Software interrupt: enters SVC mode at vector 0x08.",
        "软中断：进入 SVC 模式，跳到向量 0x08。",
      ],
      [
        "svc",
        "#number",
        "The newer name of swi: enters SVC mode at vector 0x08.",
        "swi 的新名称：进入 SVC 模式，跳到向量 0x08。",
      ],
      [
        "mcr",
        COPROCESSOR,
        "Writes Rd to a coprocessor register. CP15 controls the MMU and the caches.",
        "把 Rd 写入协处理器寄存器。CP15 控制 MMU 和 cache。",
      ],
      [
        "mrc",
        COPROCESSOR,
        "Reads a coprocessor register into Rd. CP15 controls the MMU and the caches.",
        "把协处理器寄存器读入 Rd。CP15 控制 MMU 和 cache。",
      ],
      [
        "cdp",
        "p, op1, CRd, CRn, CRm, op2",
        "Asks a coprocessor to do an operation of its own.",
        "让协处理器执行其内部操作。",
      ],
      [
        "adr",
        "Rd, label",
        "Rd = the label's address, worked out from pc: right wherever the code runs.",
        "Rd = 标号的地址，由 pc 算出，与代码运行的位置无关。",
      ],
      [
        "adrl",
        "Rd, label",
        "Like adr, in two instructions that reach further.",
        "与 adr 相同，但用两条指令，范围更大。",
      ],
      ["nop", "", "Does nothing.", "空操作。"],
    ],
  ),
  ...group(
    ["b", "h", "sb", "sh", "t", "bt"],
    [
      [
        "ldr",
        "Rd, [Rn, offset] | =value",
        "Loads from memory. With =value it loads any constant or link address.",
        "从内存读取。写成 =值 可装入任意常数或链接地址。",
      ],
    ],
  ),
  ...group(["b", "h", "t", "bt"], [["str", "Rd, [Rn, offset]", "Stores Rd to memory.", "把 Rd 写入内存。"]]),
  ...group(
    ["b"],
    [
      [
        "swp",
        "Rd, Rm, [Rn]",
        "Loads Rd from [Rn] and stores Rm there, in one indivisible step.",
        "把 [Rn] 读入 Rd 并把 Rm 写入该处，不可打断。",
      ],
    ],
  ),
  ...group(BLOCK_MODES, [
    [
      "ldm",
      "Rn!, {registers}^",
      "Loads several registers; ! updates Rn. With pc in the list, ^ also restores CPSR from SPSR; without, it means the User registers.",
      "批量读取；! 表示回写 Rn。列表含 pc 时 ^ 同时用 SPSR 恢复 CPSR，否则表示用户模式的寄存器。",
    ],
    [
      "stm",
      "Rn!, {registers}^",
      "Stores several registers, the lowest at the lowest address; ! updates Rn, and ^ means the User registers.",
      "批量写入，编号小的寄存器在低地址；! 表示回写 Rn，^ 表示用户模式的寄存器。",
    ],
  ]),
  ...group(
    ["l"],
    [
      ["ldc", "p, CRd, [Rn]", "Loads a coprocessor register from memory.", "从内存读入协处理器寄存器。"],
      ["stc", "p, CRd, [Rn]", "Stores a coprocessor register to memory.", "把协处理器寄存器写入内存。"],
    ],
  ),
]);

const SATURATING = "Rd, Rm, Rn";
const HALVES = ["bb", "bt", "tb", "tt"];

/** What ARMv5TE adds. The ARM920T and the ARM7TDMI take these as undefined. */
export const LATER_INSTRUCTIONS: ReadonlyMap<string, Instruction> = new Map(
  group(
    [],
    [
      [
        "blx",
        "label | Rm",
        "Calls, and may change between ARM and Thumb state.",
        "调用，并可在 ARM 与 Thumb 状态之间切换。",
      ],
      ["clz", "Rd, Rm", "Rd = the number of leading zero bits in Rm.", "Rd = Rm 中前导 0 的个数。"],
      ["bkpt", "#number", "A breakpoint: takes a prefetch abort.", "断点：产生预取中止。"],
      ["udf", "#number", "Always takes the undefined-instruction exception.", "总是产生未定义指令异常。"],
      ["pld", "[Rn, offset]", "Hints that this memory will soon be read.", "提示即将读取该处内存。"],
      ["qadd", SATURATING, "Rd = Rm + Rn, saturating.", "饱和加法：Rd = Rm + Rn。"],
      ["qsub", SATURATING, "Rd = Rm − Rn, saturating.", "饱和减法：Rd = Rm − Rn。"],
      ["qdadd", SATURATING, "Rd = Rm + 2 × Rn, saturating.", "饱和加法：Rd = Rm + 2 × Rn。"],
      ["qdsub", SATURATING, "Rd = Rm − 2 × Rn, saturating.", "饱和减法：Rd = Rm − 2 × Rn。"],
      ...HALVES.flatMap((halves): Row[] => [
        [
          `smul${halves}`,
          "Rd, Rm, Rs",
          "Multiplies the bottom or top halves of two registers.",
          "两个寄存器的低（b）或高（t）半字相乘。",
        ],
        [`smla${halves}`, "Rd, Rm, Rs, Rn", "Multiplies two halves, and adds Rn.", "两个半字相乘，再加 Rn。"],
        [
          `smlal${halves}`,
          LONG,
          "Multiplies two halves, and adds that to RdHi:RdLo.",
          "两个半字相乘，累加到 RdHi:RdLo。",
        ],
      ]),
      ...["b", "t"].flatMap((half): Row[] => [
        [
          `smulw${half}`,
          "Rd, Rm, Rs",
          "The top 32 bits of Rm times a half of Rs.",
          "Rm 乘以 Rs 的一个半字，取高 32 位。",
        ],
        [
          `smlaw${half}`,
          "Rd, Rm, Rs, Rn",
          "The top 32 bits of Rm times a half of Rs, plus Rn.",
          "Rm 乘以 Rs 的一个半字，取高 32 位，再加 Rn。",
        ],
      ]),
      ["mcrr", "p, op, Rd, Rn, CRm", "Writes two registers to a coprocessor.", "把两个寄存器写入协处理器。"],
      ["mrrc", "p, op, Rd, Rn, CRm", "Reads two registers from a coprocessor.", "从协处理器读出两个寄存器。"],
      ...["cdp", "mcr", "mrc", "ldc", "stc"].map(
        (name): Row => [
          `${name}2`,
          INSTRUCTIONS.get(name)?.operands ?? "",
          `A second form of ${name}, with no condition.`,
          `${name} 的第二种形式，不带条件。`,
        ],
      ),
      [
        "ldrd",
        "Rd, [Rn, offset]",
        "Loads two words into Rd and the next register.",
        "读取两个字到 Rd 及其后一个寄存器。",
      ],
      ["strd", "Rd, [Rn, offset]", "Stores Rd and the next register.", "把 Rd 及其后一个寄存器写入内存。"],
    ],
  ),
);
