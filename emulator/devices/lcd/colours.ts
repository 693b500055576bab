import type { Colours } from "./scan";

const WHITE = 0xffffff;

function rgb(red: number, green: number, blue: number): number {
  return (red << 16) | (green << 8) | blue;
}

const from4 = (value: number): number => (value & 0xf) * 0x11;
const from5 = (value: number): number => ((value & 0x1f) << 3) | ((value & 0x1f) >> 2);
const from6 = (value: number): number => ((value & 0x3f) << 2) | ((value & 0x3f) >> 4);

export function rgb565(pixel: number): number {
  return rgb(from5(pixel >> 11), from6(pixel >> 5), from5(pixel));
}

/** Bit 0 is the lowest bit of all three. */
export function rgb555i(pixel: number): number {
  const channel = (shift: number): number => from6(((pixel >> shift) << 1) | (pixel & 1));
  return rgb(channel(11), channel(6), channel(1));
}

export function rgb444(pixel: number): number {
  return rgb(from4(pixel >> 8), from4(pixel >> 4), from4(pixel));
}

/** An STN panel shows only the top four bits of each. */
export function rgb565AsStn(pixel: number): number {
  return rgb(from4(pixel >> 12), from4(pixel >> 7), from4(pixel >> 1));
}

export const rgbLow = (pixel: number): number => pixel & WHITE;
export const rgbHigh = (pixel: number): number => pixel >>> 8;

export interface LookupTables {
  readonly red: number;
  readonly green: number;
  readonly blue: number;
}

/** The STN modes of 1, 2, 4 and 8 bits. On a grey panel a driven pixel is dark. */
export function stnColours(bits: number, { red, green, blue }: LookupTables): Colours {
  const shade = (lookup: number, index: number): number => from4(lookup >>> (4 * index));
  const colour = (value: number): number => {
    if (bits === 8) return rgb(shade(red, value >> 5), shade(green, (value >> 2) & 7), shade(blue, value & 3));
    const darkness = bits === 2 ? shade(blue, value) : bits === 4 ? from4(value) : value * 0xff;
    return WHITE - rgb(darkness, darkness, darkness);
  };
  return { kind: "table", table: Array.from({ length: 1 << bits }, (_, value) => colour(value)) };
}
