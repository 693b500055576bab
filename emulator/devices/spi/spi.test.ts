import { describe, expect, it } from "vitest";
import { boardRig, expectReplay, MS, US, until } from "../testing/peripherals";
import { spiRig } from "../testing/spi-master";

describe("the SPI controller", () => {
  it("takes eight clocks for a byte, interrupts, and notes a collision until that is read", () => {
    const r = spiRig();
    r.set({ SPCON0: 0x38, SPTDAT0: 1 });
    r.write("SPTDAT0", 2);
    expect([r.read("SPSTA0"), r.read("SPSTA0")]).toEqual([4, 0]);
    expect([Math.round(r.ready() / US), r.took(22)]).toEqual([8, true]);
  });

  it("fetches the next byte at each read with TAGD", () => {
    const r = spiRig();
    r.select(true);
    r.set({ SPCON0: 0x19, SPTDAT0: 0x9f });
    const next = () => [r.ready(), r.read("SPRDAT0")][1];
    expect([next(), next(), next()]).toEqual([0xff, 0xef, 0x40]);
  });
});

describe("the serial flash", () => {
  it("gives its IDs", () => {
    const r = spiRig();
    expect([r.ask([0x9f], 3), r.ask([0x90, 0, 0, 0], 2)]).toEqual([
      [0xef, 0x40, 0x15],
      [0xef, 0x14],
    ]);
  });

  it("is programmed only after write enable, within one page, and is busy meanwhile", () => {
    const r = spiRig();
    r.ask([0x02, 1, 0, 0x10, 0]);
    r.ask([0x06]);
    r.ask([0x02, 1, 0, 0xff, 0x11, 0x22]);
    expect([r.ask([0x05], 1), r.ask([0x03, 1, 0, 0], 1)]).toEqual([[3], [0xff]]);
    r.advance(MS);
    expect([r.ask([0x05], 1), r.ask([0x03, 1, 0, 0xff], 2), r.ask([0x0b, 1, 0, 0, 0], 17)]).toEqual([
      [0],
      [0x11, 0xff],
      [0x22, ...new Array(16).fill(0xff)],
    ]);
  });

  it("erases one 4 KB sector", () => {
    const r = spiRig();
    const change = (bytes: number[]) => {
      r.ask([0x06]);
      r.ask(bytes);
      until(r, () => r.ask([0x05], 1)[0] === 0, MS);
      return r
        .chip("spi-flash")
        .contents()
        .pages.map(([page]) => page);
    };
    for (const page of [15, 16, 31, 32]) change([0x02, 0, page, 0, 0]);
    expectReplay(r, () => change([0x20, 0, 0x18, 0]));
    expect(change([0x04])).toEqual([15, 32]);
  });

  it.each([0, 1])("answers a JZ2440 that moves the pins by hand, with the clock idle at %i", (idle) => {
    const r = boardRig({ board: "jz2440" });
    const lines = (select: number, mosi: number, clock: number) =>
      r.write("GPGDAT", (select << 2) | (mosi << 6) | (clock << 7));
    lines(1, 0, idle);
    r.write("GPGCON", (1 << 4) | (1 << 12) | (1 << 14));
    lines(0, 0, idle);
    const received = [0x9f, 0, 0].map((byte) =>
      [7, 6, 5, 4, 3, 2, 1, 0].reduce((value, bit) => {
        lines(0, (byte >> bit) & 1, 0);
        lines(0, (byte >> bit) & 1, 1);
        return (value << 1) | ((r.read("GPGDAT") >> 5) & 1);
      }, 0),
    );
    expect(received.slice(1)).toEqual([0xef, 0x40]);
  });
});
