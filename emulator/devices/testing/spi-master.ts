import { boardRig, until } from "./peripherals";

/** SPI0 of a mini2440 as a polling master at 1 MHz, with GPG10 as the chip select. */
export function spiRig() {
  const r = boardRig();
  r.set({ GPGDAT: 1 << 10, GPGCON: 1 << 20, GPECON: 0x2a << 22, SPPRE0: 24, SPCON0: 0x18 });
  const ready = () => until(r, () => r.read("SPSTA0") & 1);
  const select = (selected: boolean) => r.write("GPGDAT", selected ? 0 : 1 << 10);
  return {
    ...r,
    ready,
    select,
    /** Sends bytes, and gives the `count` that come after them. */
    ask(bytes: number[], count = 0) {
      select(true);
      const received = [...bytes, ...new Array<number>(count).fill(0xff)].map((byte) => {
        r.write("SPTDAT0", byte, 1);
        ready();
        return r.read("SPRDAT0", 1);
      });
      select(false);
      return received.slice(bytes.length);
    },
  };
}
