import type { BlockDescription } from "../../bus/description";
import { S3C2440_ADC_BLOCK } from "../../devices/adc/registers";
import { TouchAdc } from "../../devices/adc/touch";
import { NandChip } from "../../devices/chips/nand";
import { SerialFlash } from "../../devices/chips/serial-flash";
import { DmaChannel } from "../../devices/dma/channel";
import { DMA_BLOCKS } from "../../devices/dma/registers";
import { S3C2440_IIC_BLOCK } from "../../devices/iic/registers";
import { Panel } from "../../devices/lcd/panel";
import { S3c2440Lcd } from "../../devices/lcd/s3c2440";
import { S3C2440_LCD_BLOCK } from "../../devices/lcd/s3c2440-registers";
import { NandController } from "../../devices/nand/controller";
import { NAND_BLOCK } from "../../devices/nand/registers";
import { S3C2440_RTC } from "../../devices/rtc/registers";
import { Rtc } from "../../devices/rtc/rtc";
import { SpiBus } from "../../devices/spi/bus";
import { SPI_BLOCKS, SpiController } from "../../devices/spi/controller";
import { XmodemSender } from "../../devices/uart/xmodem";
import { S3C2440_UNMODELLED, unmodelledDevice } from "../../devices/unmodelled/blocks";
import { absentChip } from "../../devices/unmodelled/device";
import { text } from "../../text";
import type { Peripherals } from "../board";
import type { Chip } from "../chip";
import { addIic, fitNor, required } from "../shared-peripherals";

const ETHERNET_BANK = 4;
/** An idle DM9000 holds it low. Left to its pull-up, it would interrupt a driver without end. */
export const ETHERNET_INTERRUPT_PIN = "GPF7";
const SPI_CLOCK_PINS = ["GPE13", "GPG7"];

export const PERIPHERAL_BLOCKS: readonly BlockDescription[] = [
  NAND_BLOCK,
  S3C2440_LCD_BLOCK,
  S3C2440_ADC_BLOCK,
  S3C2440_RTC.block,
  S3C2440_IIC_BLOCK,
  ...SPI_BLOCKS,
  ...DMA_BLOCKS,
  ...S3C2440_UNMODELLED,
];

/** Adds the S3C2440's devices beyond its clocks, memory controller, interrupts, ports, timers and UARTs. */
export function addPeripherals(soc: Chip): Peripherals {
  const { hardware } = soc;
  const nor = fitNor(soc);
  const nand = new NandChip(hardware, required(soc, "nand"));
  soc.attach(new NandController(soc, nand), "NAND");
  const straps = soc.pins.register("GSTATUS0");
  straps.derive = () => straps.withField("NCON", Number(nand.largePage)) & straps.withField("RnB", Number(nand.ready));
  const display = new Panel(soc, soc.attach(new S3c2440Lcd(soc), "LCDC"));
  const analog = soc.attach(new TouchAdc(soc, display, soc.board.crystalHz), "ADC");
  soc.attach(new Rtc(soc, S3C2440_RTC), "RTC");
  const iic = addIic(soc, S3C2440_IIC_BLOCK, { scl: "GPE14", sda: "GPE15" });

  const serialFlash = new SerialFlash(hardware, required(soc, "spi-flash"));
  const spi = new SpiBus(soc, serialFlash);
  for (const [channel, pin] of SPI_CLOCK_PINS.entries()) {
    soc.attach(new SpiController(soc, channel, pin === soc.wiredTo("spi-clock") ? spi : undefined), "SPI");
  }

  for (const channel of DMA_BLOCKS.keys()) soc.attach(new DmaChannel(soc, channel));
  for (const block of S3C2440_UNMODELLED) soc.attach(unmodelledDevice(hardware, block));
  soc.banks.fit(ETHERNET_BANK, absentChip(hardware, "DM9000", text("The Ethernet chip", "以太网芯片"), 2));

  const chips = [nand.store, nor.array, ...iic.chips, serialFlash.store];
  return {
    nor,
    nand,
    fittings: { chips, display, analog, xmodem: new XmodemSender(hardware), busLogs: { iic: iic.log, spi: spi.log } },
  };
}
