import type { BlockDescription } from "../../bus/description";
import type { Soc } from "../../devices/soc";
import type { Peripherals } from "../board";

const NOR_SIZE = 2 << 20;

export const PERIPHERAL_BLOCKS: readonly BlockDescription[] = [];

/** Adds the S3C4510B's devices beyond its clock, memory controller, interrupts, ports, timers and UARTs. */
export function addPeripherals(soc: Soc): Peripherals {
  const nor = soc.hardware.ram("NOR", NOR_SIZE);
  soc.banks.fit(0, {
    name: "NOR",
    kind: "flash",
    width: 2,
    memory: nor,
    port: { read: () => 0, peek: () => 0, write: (offset, _size, value) => soc.banks.strayFlashWrite(offset, value) },
  });
  return { nor: { size: NOR_SIZE, program: (image) => nor.load(image) } };
}
