import { describe, expect, it } from "vitest";
import { boardRig, expectReplay, MS, SDRAM, until } from "../testing/peripherals";

const TFT = 3 << 5;
const [HWSWP, BSWP, INVVD, FRM565, BPP24BL] = [1, 2, 1 << 7, 1 << 11, 1 << 12];
/** VCLK is 10 MHz; a line is 80 VCLKs and a frame 40 lines. */
const LINE_NS = 8000;
const FRAME_NS = 40 * LINE_NS;

/** 64 × 32 pixels. */
function lcd(mode: number, format: number, words: number[], more = {}, options = {}) {
  const r = boardRig(options);
  for (const [n, word] of words.entries()) r.write(SDRAM + 4 * n, word);
  r.set({
    GPCCON: 0xaaaaaaaa,
    GPDCON: 0xaaaaaaaa,
    LCDCON2: (2 << 24) | (31 << 14) | (2 << 6) | 1,
    LCDCON3: (5 << 19) | (63 << 8) | 5,
    LCDCON4: 3,
    LCDCON5: format,
    LCDSADDR1: SDRAM >> 1,
    ...more,
    LCDCON1: (4 << 8) | mode | 1,
  });
  const { display } = r.fittings;
  if (!display) throw new Error("No panel");
  const pixels = (count: number, y = 0) => {
    const { rgb, width } = display.picture();
    const at = (x: number) => 3 * (y * width + x);
    return Array.from({ length: count }, (_, x) => (rgb[at(x)] << 16) | (rgb[at(x) + 1] << 8) | rgb[at(x) + 2]);
  };
  return { ...r, display, pixels };
}

const tft = (bits: number) => TFT | ((8 + [1, 2, 4, 8, 16, 24].indexOf(bits)) << 1);
const [RED, GREEN, BLUE, WHITE] = [0xff0000, 0x00ff00, 0x0000ff, 0xffffff];
const PALETTE = { PALETTE1: 0xf800, PALETTE2: 0x07e0, PALETTE3: 0x001f };

describe("TFT pictures", () => {
  it.each([
    [1, FRM565, [0xa0000000], [RED, 0, RED, 0]],
    [2, FRM565, [0x6c000000], [RED, GREEN, BLUE, 0]],
    [4, FRM565, [0x12300000], [RED, GREEN, BLUE, 0]],
    [4, FRM565 | BSWP, [0x00003012], [RED, GREEN, BLUE, 0]],
    [8, FRM565, [0x01020300], [RED, GREEN, BLUE, 0]],
    [8, FRM565 | BSWP, [0x00030201], [RED, GREEN, BLUE, 0]],
    [8, FRM565 | HWSWP, [0x03000102], [RED, GREEN, BLUE, 0]],
    [16, FRM565, [0xf80007e0, 0x001f0000], [RED, GREEN, BLUE, 0]],
    [16, FRM565 | HWSWP, [0x07e0f800, 0x0000001f], [RED, GREEN, BLUE, 0]],
    [16, FRM565 | INVVD, [0xf800ffff], [0x00ffff, 0, WHITE]],
    [16, 0, [0xf80107c0, 0xffff003e], [0xff0404, 0x00fb00, WHITE, 0x0000fb]],
    [24, 0, [0x11223344, 0x00abcdef], [0x223344, 0xabcdef]],
    [24, BPP24BL, [0x11223344], [0x112233]],
  ])("%i bpp with LCDCON5 = %i", (bits, format, words, colours) => {
    expect(lcd(tft(bits), format, words, PALETTE).pixels(colours.length)).toEqual(colours);
  });

  it("are one colour while the temporary palette is on", () => {
    expect(lcd(tft(16), 0, [1], { TPAL: 0x1123456 }).pixels(2, 31)).toEqual([0x123456, 0x123456]);
  });

  it("are a window on a virtual screen", () => {
    const r = lcd(tft(16), FRM565 | HWSWP, [], { LCDSADDR1: (SDRAM >> 1) + 3, LCDSADDR3: (36 << 11) | 64 });
    r.write(SDRAM + 2 * (5 * 100 + 4), 0xf800, 2);
    expect(r.pixels(3, 5)).toEqual([0, RED, 0]);
  });

  it("change their stamp with any pixel or the palette, and not with time or other memory", () => {
    const r = lcd(tft(8), FRM565, []);
    const stamps = [
      () => r.advance(10 * FRAME_NS),
      () => r.write(SDRAM + 64 * 32, 1),
      () => r.write(SDRAM + 64 * 32 - 1, 1, 1),
      () => r.write("PALETTE1", 1),
    ].map((change) => {
      const before = r.display.stamp();
      change();
      return r.display.stamp() !== before;
    });
    expect(stamps).toEqual([false, false, true, true]);
  });
});

describe("STN pictures", () => {
  const SINGLE_4 = 1 << 5;
  const LOOKUP = { REDLUT: 0xfdb96420, GREENLUT: 0xfdb96420, BLUELUT: 0xfa50 };

  it.each([
    [0, [0x80000000], [0, WHITE]],
    [1, [0x1b000000], [WHITE, 0xaaaaaa, 0x555555, 0]],
    [2, [0x03f00000], [WHITE, 0xcccccc, 0]],
    [3, [0xe01c0325], [RED, GREEN, BLUE, 0x222255]],
    [4, [0xf000f000, 0xf1230000], [RED, GREEN, BLUE, 0x112233]],
    [5, [0x0f00f0f0], [RED, GREEN]],
    [6, [0xf800001f], [RED, BLUE]],
  ])("BPPMODE %i", (mode, words, colours) => {
    const r = lcd(SINGLE_4 | (mode << 1), 0, words, { ...LOOKUP, LCDCON3: 47 << 8 });
    expect(r.pixels(colours.length)).toEqual(colours);
    expect(r.display.state().width).toBe(mode >= 3 ? 64 : 192);
  });

  it("take the lower half of a dual-scan panel from LCDBASEL", () => {
    const r = lcd(0, 0, [], { LCDSADDR2: ((SDRAM + 0x8000) >> 1) & 0x1fffff });
    r.write(SDRAM + 0x8000, 0x40000000);
    expect([r.display.state().height, r.pixels(2, 32)]).toEqual([64, [WHITE, 0]]);
  });

  it("have the manual's frame rate", () => {
    const r = lcd(SINGLE_4, 0, [], { LCDCON3: (1 << 19) | (79 << 8) | 10, LCDCON4: 2 });
    expect(r.display.state().mode?.hz).toBeCloseTo(100e6 / ((8 * 80 + 32 + 48 + 80) * 32));
  });
});

describe("LCD timing", () => {
  it("counts lines down and tells the phases", () => {
    const r = lcd(tft(16), 0, []);
    const seen = [0.02, 2.1, 5.5, 15.99, 36.5, 38.5].map((line) => {
      r.advance(line * LINE_NS - r.hardware.scheduler.now);
      return [r.read("LCDCON1") >> 18, r.read("LCDCON5") >> 15, (r.read("LCDCON5") >> 13) & 3];
    });
    expect(seen).toEqual([
      [31, 0, 0],
      [31, 1, 1],
      [31, 2, 2],
      [21, 2, 3],
      [0, 2, 2],
      [0, 3, 2],
    ]);
  });

  it.each([
    ["LCDCON1", 0x4d000000],
    ["LCDCON5", 0x4d000010],
  ])("says how long %s stays as it is", (name, address) => {
    const r = lcd(tft(16), 0, []);
    const { scheduler, bus } = r.hardware;
    const values = new Set<number>();
    for (let steps = 0; steps < 60; steps++) {
      const value = r.read(name);
      values.add(value);
      r.advance((bus.find(address)?.port?.changesAtNs?.(address) ?? 0) - scheduler.now - 5);
      expect(r.read(name)).toBe(value);
      r.advance(5);
    }
    expect(values.size).toBeGreaterThan(10);
  });

  it("interrupts at each frame once unmasked", () => {
    const r = lcd(tft(16), 0, []);
    r.advance(1.5 * FRAME_NS);
    expect([r.read("LCDSRCPND"), r.read("LCDINTPND"), r.took(16)]).toEqual([3, 0, false]);
    r.set({ LCDSRCPND: 2, LCDINTMSK: 1 });
    const frame = () => {
      const ns = until(r, () => r.read("SRCPND") & (1 << 16), LINE_NS / 2);
      r.set({ LCDSRCPND: 2, LCDINTPND: 2, SRCPND: 1 << 16 });
      return Math.round(ns / LINE_NS);
    };
    expect([frame(), frame()]).toEqual([20, 40]);
    expectReplay(r, frame);
  });
});

describe("the panel", () => {
  it("is the one that the program drives, unless the lab names one", () => {
    expect(lcd(tft(16), 0, []).display.state()).toMatchObject({ width: 64, height: 32, problem: null });
    const named = lcd(tft(16), 0, [], {}, { fitted: { lcd: "320x240" } }).display.state();
    expect([named.width, named.problem?.en]).toEqual([320, expect.stringContaining("64 × 32")]);
  });

  it("is dim without its backlight, which LCD_PWREN can switch", () => {
    const r = lcd(tft(24), 0, [WHITE], { GPGCON: 3 << 8 });
    expect([r.pixels(1), r.display.state().problem?.en]).toEqual([[0x3f3f3f], expect.stringContaining("GPG4")]);
    r.write("LCDCON5", 8);
    expect(r.pixels(1)).toEqual([WHITE]);
  });

  it("is blank, with a finding, if the pins are never set up", () => {
    const r = lcd(tft(24), 0, [WHITE], { GPCCON: 0 });
    r.advance(200 * MS);
    expect([r.pixels(1), r.findings()]).toEqual([[0], ["pin-not-configured"]]);
    const late = lcd(tft(24), 0, [WHITE], { GPCCON: 0 });
    late.write("GPCCON", 0xaaaaaaaa);
    late.advance(200 * MS);
    expect(late.findings()).toEqual([]);
  });

  it("shows any setting of the registers without failing", () => {
    const r = lcd(tft(24), 0, [], { LCDCON2: -1, LCDCON3: -1, LCDSADDR1: -1, LCDSADDR3: (7 << 11) | 333 });
    expect(r.pixels(1)).toEqual([0]);
    expect(r.display.state().problem?.en).toContain("2048 × 1024");
  });
});
