import { type BlockDescription, field, OFF_ON } from "../../bus/description";
import { S3c2440Clocks } from "../../devices/clocks/s3c2440";
import { S3c2440Interrupts } from "../../devices/interrupts/s3c2440";
import { BankController, SDRAM_BANK } from "../../devices/memory/bank-controller";
import { type BankLayout, describeBanks, SCLK_FIELD } from "../../devices/memory/bank-description";
import { addExternalInterrupts } from "../../devices/ports/external-interrupts";
import { S3c2440Ports } from "../../devices/ports/s3c2440";
import { describePwm, type PwmLayout } from "../../devices/timers/pwm-description";
import { PwmTimers } from "../../devices/timers/pwm-timers";
import { describeWatchdog, Watchdog, type WatchdogLayout } from "../../devices/timers/watchdog";
import { describeUart, type UartLayout } from "../../devices/uart/description";
import { Uart } from "../../devices/uart/uart";
import type { Hardware } from "../../hardware";
import type { MachineOptions } from "../../options";
import { text } from "../../text";
import type { Board, System } from "../board";
import { Chip } from "../chip";
import { addLampsAndKeys, restingLevels } from "../lamps-and-keys";
import { createSystem } from "../system";
import { createBoot } from "./boot";
import { CLOCKS } from "./clocks";
import { INTERRUPTS, SOURCES } from "./interrupts";
import { addPeripherals, ETHERNET_INTERRUPT_PIN, PERIPHERAL_BLOCKS } from "./peripherals";
import { PORTS } from "./ports";

const BANKS: BankLayout = {
  base: 0x48000000,
  stride: 128 << 20,
  firstBankSize: 128 << 20,
  megabytes: [32, 64, 128, null, 2, 4, 8, 16],
  sizeFields: [
    field("BURST_EN", 7, text("Bursts of the ARM core", "ARM 内核的突发访问"), OFF_ON),
    field("SCKE_EN", 5, text("SDRAM power-down by SCKE", "通过 SCKE 让 SDRAM 掉电"), OFF_ON),
    SCLK_FIELD,
  ],
};

const TIMERS: PwmLayout = {
  base: 0x51000000,
  clock: "PCLK",
  gate: "PWMTIMER",
  channels: [0, 0, 1, 1, 1].map((prescaler) => ({ prescaler, lastInput: `TCLK${prescaler}` })),
};

const WATCHDOG: WatchdogLayout = { base: 0x53000000, clock: "PCLK" };

const UARTS: readonly UartLayout[] = [0, 1, 2].map((n) => ({
  n,
  base: 0x50000000 + 0x4000 * n,
  clock: "PCLK",
  fifoSize: 64,
  txTriggers: [0, 16, 32, 48],
  rxTriggers: [1, 8, 16, 32],
  clockChoice: true,
  modem: n < 2,
  sources: { rx: `RXD${n}`, tx: `TXD${n}`, error: `ERR${n}` },
}));

const BLOCKS: readonly BlockDescription[] = [
  describeBanks(BANKS),
  INTERRUPTS.block,
  CLOCKS.block,
  ...UARTS.map(describeUart),
  describePwm(TIMERS),
  describeWatchdog(WATCHDOG),
  PORTS.block,
  ...PERIPHERAL_BLOCKS,
].sort((a, b) => a.base - b.base);

/** What every board with this SoC has in common. */
export const S3C2440 = {
  soc: "S3C2440",
  core: "arm920t",
  bootModes: ["nand", "nor", "ram"],
  blocks: BLOCKS,
  interruptSources: SOURCES.map(({ name }) => name),
  assemble,
} as const satisfies Partial<Board>;

function assemble(this: Board, hardware: Hardware, options: MachineOptions): System {
  const clocks = new S3c2440Clocks(hardware, CLOCKS, this.crystalHz);
  const banks = new BankController(hardware, BANKS, options.boot === "nor");
  const pins = new S3c2440Ports(hardware, PORTS, { ...restingLevels(this), [ETHERNET_INTERRUPT_PIN]: 0 });
  const chip = new Chip(hardware, options, this, { clocks, banks, pins, sources: SOURCES });
  chip.attach(clocks);
  chip.attach(banks);
  chip.attach(pins, "GPIO");
  const interrupts = chip.attach(new S3c2440Interrupts(chip, INTERRUPTS, chip.origins));
  const samplePins = addExternalInterrupts(chip, pins.externalInterrupts());
  const timers = chip.attach(new PwmTimers(chip, TIMERS), TIMERS.gate);
  chip.attach(new Watchdog(chip, WATCHDOG));
  const shareHz = (): number => chip.clock("FCLK").hz / fclkDivisor(uarts);
  const uarts: Uart[] = UARTS.map((layout) => chip.attach(new Uart(chip, layout, shareHz), `UART${layout.n}`));
  if (options.boot === "ram") uarts[0].inferLoaderFifos();
  addLampsAndKeys(chip, interrupts);

  const sdram = hardware.ram("SDRAM", this.ram.size);
  banks.fit(SDRAM_BANK, { name: "SDRAM", kind: "ram", width: 4, memory: sdram });
  const peripherals = addPeripherals(chip);
  const boot = createBoot(chip, sdram, peripherals);
  return createSystem(chip, { interrupts, timers, uarts, boot, samplePins, fittings: peripherals.fittings });
}

/** The n of FCLK/n, which is spread over the three UCON registers. It is infinite while that clock is off. */
function fclkDivisor(uarts: readonly Uart[]): number {
  const [first, second, third] = uarts.map((uart, n) => uart.register(`UCON${n}`).field("FCLK_DIVIDER"));
  if (third < 8) return Number.POSITIVE_INFINITY;
  if (first) return first + 6;
  if (second) return second + 21;
  return third & 7 ? (third & 7) + 36 : 44;
}
