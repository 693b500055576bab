import { type KeyboardEvent, useState } from "react";
import type { CellSize } from "./cells";
import { ADDRESS_SPACE, clampTop, type Extent, topShowing } from "./scrolling";

export interface MemoryCursor {
  /** The row at the top, with a fraction. */
  readonly top: number;
  readonly selected: number;
  /** The digits typed into the selected cell so far. */
  readonly typed: string;
  scrollTo(top: number): void;
  scrollBy(rows: number): void;
  select(address: number): void;
  /** Selects an address and puts it at the top. */
  jump(address: number): void;
  cancel(): void;
  onKeyDown(event: KeyboardEvent): void;
}

/** Scrolling, selecting and typing in the memory grid. Until the user moves, it stands at `home`. */
export function useMemoryCursor(
  home: number,
  size: CellSize,
  extent: Extent,
  write: (address: number, value: number) => void,
): MemoryCursor {
  const { bytesPerRow, visibleRows } = extent;
  const rowStart = (address: number): number => address - (address % bytesPerRow);
  // Kept in bytes, so that the place holds when the rows change their length.
  const [topByte, setTopByte] = useState<number | null>(null);
  const [chosen, setChosen] = useState<number | null>(null);
  const [typed, setTyped] = useState("");
  const top = clampTop((topByte ?? rowStart(home)) / bytesPerRow, extent);
  const selected = (chosen ?? home) - ((chosen ?? home) % size);

  const scrollTo = (row: number): void => setTopByte(clampTop(row, extent) * bytesPerRow);
  const select = (address: number): void => {
    setTyped("");
    if (address < 0 || address >= ADDRESS_SPACE) return;
    setChosen(address);
    scrollTo(topShowing(address, top, extent));
  };
  const commit = (digits: string): void => {
    write(selected, Number.parseInt(digits, 16));
    select(selected + size);
  };
  const page = Math.max(1, Math.floor(visibleRows) - 1) * bytesPerRow;
  const moves: Record<string, number | undefined> = {
    ArrowLeft: -size,
    ArrowRight: size,
    ArrowUp: -bytesPerRow,
    ArrowDown: bytesPerRow,
    PageUp: -page,
    PageDown: page,
    Home: rowStart(selected) - selected,
    End: rowStart(selected) + bytesPerRow - size - selected,
  };

  return {
    top,
    selected,
    typed,
    scrollTo,
    select,
    scrollBy: (rows) =>
      setTopByte((now) => clampTop((now ?? rowStart(home)) / bytesPerRow + rows, extent) * bytesPerRow),
    jump(address) {
      select(address);
      setTopByte(rowStart(address));
    },
    cancel: () => setTyped(""),
    onKeyDown(event) {
      const { key } = event;
      const move = moves[key];
      if (event.ctrlKey || event.metaKey || event.altKey) return;
      if (move !== undefined) select(selected + move);
      else if (/^[0-9a-f]$/i.test(key)) (typed.length + 1 === 2 * size ? commit : setTyped)(typed + key.toUpperCase());
      else if (key === "Enter" && typed) commit(typed);
      else if (key === "Backspace") setTyped(typed.slice(0, -1));
      else if (key === "Escape") setTyped("");
      else return;
      event.preventDefault();
    },
  };
}
