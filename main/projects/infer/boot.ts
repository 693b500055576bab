import type { Board } from "../../../emulator/boards/board";
import type { BootMode } from "../../../emulator/options";
import { hex, type Text, text } from "../../../emulator/text";
import type { Program } from "../../program/program";
import { registersUsed, useOf } from "./board";
import { BOOT_BYTES, type Evidence } from "./scan";

export interface BootGuess {
  readonly boot: BootMode;
  readonly reasons: readonly Text[];
}

/** What the build knows that the code does not show. */
export interface Origin {
  /** Whether the lab itself says where the program is linked. */
  readonly placed: boolean;
  /** Whether such a program is usually started by a debugger, as those of ADS, Keil and Eclipse are. */
  readonly debugged: boolean;
}

const STEPPINGSTONE = { size: BOOT_BYTES, underNor: 0x40000000 };

/** In BWSCON. */
const BOOT_PINS = 0b110;
const SMALLEST_STACK = 128;

interface Habits {
  readonly setsUpSdram: boolean;
  /** Whether it uses the SDRAM or UART0 without setting it up. */
  readonly expectsLoader: boolean;
  /** Only a reader within the first 4 KB can load the rest. */
  readonly readsNand: boolean;
  /** Whether code is linked to run in bank 0 past the first 4 KB, where only NOR boot has anything. */
  readonly runsInFlash: boolean;
  readonly readsBootPins: boolean;
  readonly commandsNor: boolean;
  readonly nandStack: boolean;
  readonly norStack: boolean;
}

function habitsOf(evidence: Evidence, board: Board, program: Program): Habits {
  const isWritten = (name: string): boolean => useOf(evidence, board, name).writes.length > 0;
  const firstPointedAt = (register: string): number => {
    const block = board.blocks.find(({ registers }) => registers.some(({ name }) => name === register));
    return (block && evidence.constants.get(block.base)) ?? Infinity;
  };
  const within = (start: number, size: number) => (address: number) => address > start && address <= start + size;
  const inNorSram = within(STEPPINGSTONE.underNor, STEPPINGSTONE.size);
  const setsUpSdram =
    isWritten("BWSCON") ||
    isWritten("BANKCON6") ||
    (firstPointedAt("BWSCON") < Infinity && useOf(evidence, board, "BWSCON").reads === 0);
  const usesSdram = [...evidence.stacks, ...evidence.uses.keys()].some(within(board.ram.start - 1, board.ram.size + 1));
  return {
    setsUpSdram,
    expectsLoader: (usesSdram && !setsUpSdram) || (isWritten("UTXH0") && !isWritten("UBRDIV0")),
    readsNand: firstPointedAt("NFCONF") < STEPPINGSTONE.size,
    runsInFlash:
      program.sections.some(
        ({ kind, address, size }) => kind === "code" && address === 0 && size > 2 * STEPPINGSTONE.size,
      ) && program.symbols.length > 0,
    readsBootPins: (useOf(evidence, board, "BWSCON").tested & BOOT_PINS) !== 0,
    commandsNor: program.symbols.some(
      ({ name, kind }) => kind === "function" && /nor_?(flash)?_?(cmd|erase|write|id)/i.test(name),
    ),
    nandStack: evidence.stacks.some(within(0, STEPPINGSTONE.size)),
    norStack: evidence.stacks.some(inNorSram),
  };
}

const guess = (boot: BootMode, en: string, zh: string): BootGuess => ({ boot, reasons: [text(en, zh)] });

function whichFlash(habits: Habits, size: number): BootGuess {
  const onlyNand = habits.nandStack && !habits.norStack;
  if (habits.norStack && !habits.nandStack) {
    return guess(
      "nor",
      "Its stack is in the SRAM at 0x40000000, which is there under NOR boot.",
      "栈位于 0x40000000 处的 SRAM，只有 NOR 启动时它才在这个地址。",
    );
  }
  if (habits.commandsNor && !onlyNand) {
    return guess(
      "nor",
      "It sends commands to the NOR flash, which is mapped only under NOR boot.",
      "程序向 NOR Flash 发送命令，只有 NOR 启动时才能访问它。",
    );
  }
  if (habits.runsInFlash && !onlyNand) {
    return guess(
      "nor",
      "Its code is linked to run from address 0 to well past 4 KB, where only NOR boot has anything.",
      "代码链接在从地址 0 起远超 4 KB 的范围内运行，只有 NOR 启动时那里才有内容。",
    );
  }
  if (size > STEPPINGSTONE.size && !habits.readsNand && !onlyNand) {
    return guess(
      "nor",
      `It has ${size} bytes and NAND boot loads only the first 4 KB, in which nothing reads the rest.`,
      `程序有 ${size} 字节，而 NAND 启动只加载前 4 KB，其中没有读取其余部分的代码。`,
    );
  }
  if (habits.norStack && !habits.readsNand && size > STEPPINGSTONE.size - SMALLEST_STACK) {
    return guess(
      "nor",
      `It runs from either flash, but under NAND boot its ${size} bytes would leave no room for the stack.`,
      `程序两种方式都能启动，但 NAND 启动时它的 ${size} 字节会与栈重叠。`,
    );
  }
  if (habits.readsNand)
    return guess(
      "nand",
      "It starts at address 0 and reads the NAND flash.",
      "程序从地址 0 开始运行，并读取 NAND Flash。",
    );
  if (habits.nandStack)
    return guess(
      "nand",
      "Its stack is in the 4 KB SRAM at 0, which is there under NAND boot.",
      "栈位于地址 0 处的 4 KB SRAM，只有 NAND 启动时它才在这个地址。",
    );
  return guess(
    "nand",
    "It starts at address 0 and fits the 4 KB that NAND boot loads.",
    "程序从地址 0 开始运行，且不超过 NAND 启动加载的 4 KB。",
  );
}

/** `null` if nothing speaks for one mode or another. */
export function guessBoot(evidence: Evidence, board: Board, program: Program, origin: Origin): BootGuess | null {
  const flashModes = board.bootModes.filter((mode) => mode !== "ram");
  const isBare = registersUsed(evidence, board) === 0;
  if (flashModes.length === 0 || (isBare && (origin.debugged || !origin.placed))) return null;
  const { segments } = program.image;
  const start = segments[0].address;
  const size = Math.max(...segments.map(({ address, bytes }) => address + bytes.length)) - start;
  const habits = habitsOf(evidence, board, program);
  const flash = (): BootGuess =>
    flashModes.length > 1
      ? whichFlash(habits, size)
      : guess(flashModes[0], "It starts from the flash at address 0.", "程序从地址 0 处的 Flash 启动。");
  const selfStarting = (): BootGuess => {
    const { boot, reasons } = flash();
    return {
      boot,
      reasons: [
        text("It sets up the SDRAM itself, so it needs no loader.", "程序自己初始化 SDRAM，不需要加载器。"),
        ...reasons,
      ],
    };
  };

  const startsFromReset = (habits.setsUpSdram || habits.nandStack || habits.norStack) && !habits.expectsLoader;
  if (origin.placed && start === 0)
    return !origin.debugged || startsFromReset || size > STEPPINGSTONE.size ? flash() : null;
  const inRam = start >= board.ram.start && start < board.ram.start + board.ram.size;
  // Loaded by a debugger, such a program would overwrite itself with the empty flash.
  const alwaysReadsNand = habits.readsNand && origin.placed && !evidence.asksWhereItRuns && habits.readsBootPins;
  if (habits.setsUpSdram && (!origin.debugged || alwaysReadsNand) && (inRam || !origin.placed) && flashModes.length > 1)
    return selfStarting();
  if (!origin.placed) return habits.nandStack && startsFromReset && !origin.debugged ? flash() : null;
  return origin.debugged
    ? guess("ram", `It is linked at ${hex(start)}, for a debugger to load.`, `程序链接在 ${hex(start)}，由调试器加载。`)
    : guess(
        "ram",
        `It is linked at ${hex(start)} and does not set up the SDRAM, so it needs a loader.`,
        `程序链接在 ${hex(start)} 且不初始化 SDRAM，需要由加载器加载。`,
      );
}
