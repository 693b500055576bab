import type { Ram } from "../../bus/ram";
import { THROUGH_SLOT } from "../../checks/follow-vector";
import { IRQ_MASKED } from "../../cpu/registers";
import { vectorOfBit } from "../../devices/interrupts/s3c44b0x";
import { ON_CHIP } from "../../devices/memory/controller";
import type { Segment } from "../../image";
import type { Peripherals } from "../board";
import { type Boot, flashBoot, type LoaderPlan, loaderBoot, vectorJumps, wordsSegment } from "../boot";
import type { Chip } from "../chip";
import { SOURCES } from "./interrupts";

export const SRAM_START = 0x10000000;
const LOW_RAM_SIZE = 4096;
/** Up to the ADC's, at 0xC0. */
const VECTOR_WORDS = 49;
const IRQ_VECTOR = 0x18;
/** Monitors keep their table of handlers this far below the end of SDRAM. */
const TABLE_FROM_END = 0x100;
/** How far below the table each stack begins, in Samsung's 44binit. Programs put their own under the last. */
const STACKS = { r13_fiq: 0xa00, r13_irq: 0xb00, r13_abt: 0xc00, r13_und: 0xd00, r13: 0xe00 };
const BRANCH = 0xea000000;

/** 64 MHz from a crystal of 8 MHz, and 60 MHz from one of 10. */
const CLOCK_SETTINGS: Readonly<Record<number, { pll: number; divisor: number }>> = {
  8e6: { pll: 0x38021, divisor: 34 },
  10e6: { pll: 0x34031, divisor: 32 },
};

function loaderSettings(crystalHz: number): LoaderPlan["settings"] {
  const { pll, divisor } = CLOCK_SETTINGS[crystalHz];
  return [
    ["WTCON", 0],
    // The loader has already waited for the PLL.
    ["LOCKTIME", 0],
    ["PLLCON", pll],
    ["LOCKTIME", 0xfff],
    ["BWSCON", 0x11110102],
    ["BANKCON6", 0x18000],
    ["BANKCON7", 0x18000],
    ["REFRESH", 0x860459],
    ["BANKSIZE", 0x10],
    ["MRSRB6", 0x20],
    ["MRSRB7", 0x20],
    ["PCONE", 0x28],
    ["ULCON0", 3],
    ["UBRDIV0", divisor],
    ["UCON0", 5],
  ];
}

export function createBoot({ hardware, options, board }: Chip, sdram: Ram, sram: Ram, { nor }: Peripherals): Boot {
  if (options.boot === "nor") return flashBoot("NOR", nor);
  const low = hardware.ram("vectors", LOW_RAM_SIZE);
  hardware.bus.map({ name: "Vectors", kind: "ram", start: 0, size: LOW_RAM_SIZE, timing: ON_CHIP, memory: low });
  const table = board.ram.start + board.ram.size - TABLE_FROM_END;
  let hosted = false;
  const boot = loaderBoot(hardware, {
    areas: [
      { start: 0, memory: low },
      { start: board.ram.start, memory: sdram },
      { start: SRAM_START, memory: sram },
    ],
    settings: loaderSettings(board.crystalHz),
    vectors: (first) => (hasVectorTable(first) ? vectorJumps(first, VECTOR_WORDS) : monitorVectors(table)),
  });
  return {
    install(image): void {
      const [first] = image.segments;
      hosted = first !== undefined && first.address !== 0 && !(hasVectorTable(first) && image.entry === first.address);
      boot.install(image);
    },
    start(cause, core): void {
      boot.start(cause, core);
      // A program that does not start at a reset vector goes on from where the monitor was stopped.
      if (hosted) for (const [name, below] of Object.entries(STACKS)) core.setRegister(name, table - below);
      if (hosted && board.monitorAllowsIrq) core.setRegister("cpsr", core.getRegister("cpsr") & ~IRQ_MASKED);
    },
  };
}

/** True for `b label` and `ldr pc, [pc, #n]`, of which vector tables are made. */
function isJump(word: number): boolean {
  return word >>> 24 === BRANCH >>> 24 || (word & 0xff7ff000) >>> 0 === 0xe51ff000;
}

function hasVectorTable({ bytes }: Segment): boolean {
  return bytes.length > IRQ_VECTOR + 4 && isJump(new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true));
}

/** A program with no vectors of its own expects the monitor in flash, which goes through a table in SDRAM. */
function monitorVectors(table: number): Segment {
  const slots = [
    ...[1, 2, 3, 4, 6, 7].map((n) => ({ vector: 4 * n, slot: n })),
    ...SOURCES.filter(({ under }) => !under).map(({ bit }) => ({ vector: vectorOfBit(bit), slot: 8 + bit })),
  ];
  const words = new Array<number>(VECTOR_WORDS).fill(0);
  for (const { vector, slot } of slots) {
    words[vector / 4] = BRANCH + words.length - vector / 4 - 2;
    words.push(...THROUGH_SLOT, table + 4 * slot);
  }
  return wordsSegment(words);
}
