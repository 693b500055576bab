import { ALWAYS } from "../cpu/decode/instruction";
import type { Machine } from "../machine";
import { hex, type Text, text } from "../text";
import { instructionAt, isBlank, leaves } from "./code";
import type { ProgramMap } from "./program-map";

/** ALIGN may pad code with this many zeros, which do nothing. */
const LONGEST_PADDING = 32;
const TRAPS = ["undefined", "coprocessor", "mcr", "mrc"];

/** `executing-data`: looks at each instruction the first time that it is reached. */
export function checkExecution({ core, hardware }: Machine, map: ProgramMap): void {
  /** The end of the run of data last reported, which is one mistake however long it is. */
  const state = hardware.parts.keep("data executed", { next: -1 });
  const isCode = (address: number): boolean => (map.contentAt(address) ?? "data") !== "data";

  /** What is not mapped at all has its own finding, or an abort. */
  function isEmpty(address: number): boolean {
    const first = (address & ~3) >>> 0;
    for (let offset = 0; offset < LONGEST_PADDING; offset += 4) {
      if (!isBlank(core.peek((first + offset) >>> 0, 4))) return false;
    }
    return true;
  }

  /** Instructions written as numbers: one that is always run, or a lone one meant to trap. */
  function isDeliberate(address: number, thumb: boolean): boolean {
    const instruction = instructionAt(core, address, thumb);
    if (!instruction) return true;
    const isPadding = instruction.word === 0 && !isEmpty(address) && isCode((address | (LONGEST_PADDING - 1)) + 1);
    const traps = TRAPS.includes(instruction.operation) && instruction.word >>> 28 >= 0xd;
    const alone = isCode(address + instruction.size) && (thumb || TRAPS.includes(instruction.operation));
    return isPadding || traps || alone || (!thumb && instruction.condition === ALWAYS);
  }

  function problemAt(address: number, thumb: boolean): Text | null {
    const content = map.contentAt(address);
    const at = hex(address);
    if (content === undefined) return isEmpty(address) ? text(`empty memory at ${at}`, `${at} 处的空白内存`) : null;
    if (content === "data") {
      const name = map.nameAt(address);
      const where = name ? `${at} (${name})` : at;
      return isDeliberate(address, thumb) ? null : text(`data at ${where}`, `${where} 处的数据`);
    }
    if ((content === "thumb") === thumb) return null;
    const [is, runs] = thumb ? ["ARM", "Thumb"] : ["Thumb", "ARM"];
    return text(`${is} code at ${at} as if it were ${runs} code`, `${at} 处的 ${is} 代码（却处于 ${runs} 状态）`);
  }

  function report(problem: Text, address: number, thumb: boolean): void {
    const before = (address - (thumb ? 2 : 4)) >>> 0;
    const previous = instructionAt(core, before, thumb);
    const fellIn = previous !== null && core.wasExecuted(before) && !leaves(previous);
    const advice = fellIn
      ? text(
          "It ran on past this line. End the code with a branch or a return: b . stops a program.",
          "程序从这一行继续向下执行了。请用跳转或返回指令结束代码；b . 可以让程序停住。",
        )
      : text(
          "A jump or a return led there. Check its address, and bit 0 of it for bx.",
          "是某条跳转或返回指令到达了那里。请检查目标地址；对于 bx，还要检查地址的第 0 位。",
        );
    const describe = (): Text =>
      text(`The CPU is running ${problem.en}. ${advice.en}`, `CPU 正在执行 ${problem.zh}。${advice.zh}`);
    hardware.report("executing-data", describe, fellIn ? before : address);
  }

  core.observe({
    firstExecution(address, thumb) {
      const continues = address === state.next && !isCode(address);
      const problem = continues ? null : problemAt(address, thumb);
      if (problem && address !== state.next) report(problem, address, thumb);
      if (problem || continues) state.next = address + (thumb ? 2 : 4);
    },
  });
}
