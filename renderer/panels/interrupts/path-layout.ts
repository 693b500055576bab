const NARROWEST_CELL = 65;
const MARGIN = 12;
const TURN = 6;
const ROW_HEIGHT = 79;
/** How far down its cell the wire runs. */
const WIRE_Y = 27;

export interface Cell {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  /** An SVG path that only moves to its symbol. */
  readonly start: string;
  /** The wire from the cell before, as an SVG path that goes on from where that one ends. */
  readonly wire: string;
}

/** Rows of even length that read from left to right, joined as lines of text are. */
export function layOutPath(count: number, totalWidth: number): { cells: Cell[]; height: number } {
  const inner = totalWidth - 2 * MARGIN;
  const rows = Math.ceil(count / Math.max(2, Math.floor(inner / NARROWEST_CELL)));
  const columns = Math.ceil(count / rows);
  const width = inner / columns;
  const cells = Array.from({ length: count }, (_, n): Cell => {
    const left = MARGIN + width * (n % columns);
    const top = ROW_HEIGHT * Math.floor(n / columns);
    const x = left + width / 2;
    return {
      left,
      top,
      width,
      start: `M${x} ${top + WIRE_Y}`,
      wire: `${n % columns === 0 ? lineBreak(top, totalWidth) : ""}H${x}`,
    };
  });
  return { cells, height: rows * ROW_HEIGHT - TURN - 4 };
}

function lineBreak(top: number, totalWidth: number): string {
  const turn = (dx: number, sweep: number): string => `a${TURN} ${TURN} 0 0 ${sweep} ${dx * TURN} ${TURN}`;
  const right = `H${totalWidth - MARGIN}${turn(1, 1)}V${top - 4 - TURN}${turn(-1, 1)}`;
  return `${right}H${MARGIN}${turn(-1, 0)}V${top + WIRE_Y - TURN}${turn(1, 0)}`;
}
