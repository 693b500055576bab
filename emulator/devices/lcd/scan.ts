/** How a pixel's bits become a colour. */
export type Colours =
  /** 0xRRGGBB for each value of a pixel of 8 bits or fewer. */
  | { readonly kind: "table"; readonly table: readonly number[] }
  | { readonly kind: "direct"; readonly convert: (pixel: number) => number };

/** What an LCD controller's registers ask for, in the same terms for every SoC. */
export interface Scan {
  readonly kind: "TFT" | "STN";
  readonly width: number;
  readonly height: number;
  /** Bits of a pixel as the manual counts them, and as it lies in memory. */
  readonly bits: number;
  readonly storedBits: number;
  readonly colours: Colours;
  readonly inverted: boolean;
  /** Where the picture starts; a dual-scan panel has a second start for its lower half. */
  readonly starts: readonly number[];
  /** Bytes shown of each line of a virtual screen, and bytes passed over after them. */
  readonly pageBytes: number;
  readonly gapBytes: number;
  /** XORed into each address, so that the leftmost pixel comes first and in the highest bits. */
  readonly byteOrder: number;
}

/** One frame in ticks of the controller's clock. */
export interface FrameTiming {
  readonly ticksPerClock: number;
  readonly lineTicks: number;
  /** Sync, back porch, active and front porch: in VCLKs across and in lines down. */
  readonly across: readonly number[];
  readonly down: readonly number[];
}

export const ACTIVE_PHASE = 2;

export function byteOrder(byteSwap: number, halfwordSwap: number): number {
  return (byteSwap ? 0 : 3) ^ (halfwordSwap ? 2 : 0);
}

export function frameTicks({ lineTicks, down }: FrameTiming): number {
  return lineTicks * down.reduce((sum, lines) => sum + lines);
}

/** Which of the four phases a position falls in. */
export function phaseAt(lengths: readonly number[], position: number): number {
  let end = 0;
  for (const [phase, length] of lengths.entries()) {
    end += length;
    if (position < end) return phase;
  }
  return lengths.length - 1;
}
