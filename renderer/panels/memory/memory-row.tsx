// biome-ignore-all lint/a11y/useSemanticElements: rows of a scrolling grid, which a table cannot lay out
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid keeps the focus and names its active cell
import { memo, type ReactNode } from "react";
import type { MemoryWindow } from "../../../main/api/inspect";
import { classes } from "../../components";
import { hexDigits } from "../../frame";
import { type CellSize, cellDifference, readCell } from "./cells";

interface Props {
  readonly address: number;
  readonly bytes: number;
  readonly size: CellSize;
  readonly memory: MemoryWindow | null;
  /** The same at the previous stop. */
  readonly before: MemoryWindow | null;
  /** The selected cell if it is in this row, and the digits typed into it so far. */
  readonly selected: number | null;
  readonly typed: string;
}

export const SELECTED_CELL_ID = "memory-selected-cell";

function character(byte: number | null | undefined): string {
  if (typeof byte !== "number") return " ";
  return byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : "·";
}

export const MemoryRow = memo(({ address, bytes, size, memory, before, selected, typed }: Props): ReactNode => {
  const cell = (at: number): ReactNode => {
    const value = readCell(memory, at, size);
    const old = readCell(before, at, size);
    const digits =
      typeof value === "number" ? hexDigits(value, 2 * size) : (value === null ? "-" : " ").repeat(2 * size);
    const isSelected = at === selected;
    return (
      <span
        key={at}
        role="gridcell"
        id={isSelected ? SELECTED_CELL_ID : undefined}
        data-address={at}
        aria-selected={isSelected}
        className={classes(
          !value && "muted",
          typeof old === "number" && old !== value && "changed",
          memory && cellDifference(memory, at, size) && "memory-differs",
        )}
      >
        {isSelected && typed ? typed.padEnd(2 * size, "_") : digits}
      </span>
    );
  };
  const symbols = memory?.symbols.filter((symbol) => symbol.address >= address && symbol.address < address + bytes);
  return (
    <div role="row" className="memory-row">
      <span role="rowheader">{hexDigits(address)}</span>
      {Array.from({ length: bytes / size }, (_, index) => cell(address + index * size))}
      <span role="gridcell" className="memory-text">
        {Array.from({ length: bytes }, (_, index) => character(readCell(memory, address + index, 1))).join("")}
      </span>
      <span role="gridcell" className="memory-symbols truncate">
        {symbols?.map(({ name }) => name).join(", ")}
      </span>
    </div>
  );
});
