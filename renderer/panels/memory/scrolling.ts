/**
 * Scrolling through 4 GB. A browser cannot lay out an element that tall, so the position is our own number:
 * the row at the top of the view, with a fraction.
 */
export interface Extent {
  readonly bytesPerRow: number;
  /** How many rows fit, with a fraction. */
  readonly visibleRows: number;
}

export const ADDRESS_SPACE = 2 ** 32;
/** Data is asked for in whole blocks, so most scrolling needs no new request. */
const BLOCK = 1024;
const MOST_BYTES = 32 * BLOCK;
const MEGABYTE = 2 ** 20;

export function lastTop({ bytesPerRow, visibleRows }: Extent): number {
  return ADDRESS_SPACE / bytesPerRow - Math.max(1, visibleRows);
}

export function clampTop(top: number, extent: Extent): number {
  return Math.min(Math.max(top, 0), lastTop(extent));
}

/** The least movement that shows the whole row of an address. */
export function topShowing(address: number, top: number, extent: Extent): number {
  const row = Math.floor(address / extent.bytesPerRow);
  return clampTop(Math.min(row, Math.max(top, row + 1 - extent.visibleRows)), extent);
}

/** The first address of each row that can be seen, even in part. */
export function visibleAddresses(top: number, { bytesPerRow, visibleRows }: Extent): number[] {
  const end = Math.min(Math.ceil(top + visibleRows), ADDRESS_SPACE / bytesPerRow);
  const first = Math.floor(top);
  return Array.from({ length: end - first }, (_, index) => (first + index) * bytesPerRow);
}

/** What to fetch: the visible rows and a block or more on either side. */
export function windowAround(top: number, { bytesPerRow, visibleRows }: Extent): { address: number; words: number } {
  const address = Math.max(0, (Math.floor((top * bytesPerRow) / BLOCK) - 1) * BLOCK);
  const wanted = (Math.ceil((visibleRows * bytesPerRow) / BLOCK) + 3) * BLOCK;
  return { address, words: Math.min(wanted, MOST_BYTES, ADDRESS_SPACE - address) / 4 };
}

/** Where dragging the thumb to a share of its track leads: a whole megabyte, since a pixel is worth several. */
export function topAtShare(share: number, extent: Extent): number {
  const megabyte = Math.round(share * (ADDRESS_SPACE / MEGABYTE));
  return clampTop((megabyte * MEGABYTE) / extent.bytesPerRow, extent);
}
