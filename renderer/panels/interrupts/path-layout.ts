const NARROWEST_CELL = 65;
const MARGIN = 12;
const TURN = 6;
/** From this width on, the panel is tall enough too for larger type and more air. */
export const ROOMY_WIDTH = 680;
const ROW_HEIGHT = { tight: 79, roomy: 104 };
/** How far above the next row the wire runs back. */
const RETURN_RISE = { tight: 4, roomy: 13 };
/** How far down its cell the wire runs. */
const WIRE_Y = { tight: 27, roomy: 32 };

type Density = keyof typeof ROW_HEIGHT;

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
  const density = totalWidth >= ROOMY_WIDTH ? "roomy" : "tight";
  const inner = totalWidth - 2 * MARGIN;
  const rows = Math.ceil(count / Math.max(2, Math.floor(inner / NARROWEST_CELL)));
  const columns = Math.ceil(count / rows);
  const width = inner / columns;
  const cells = Array.from({ length: count }, (_, n): Cell => {
    const left = MARGIN + width * (n % columns);
    const top = ROW_HEIGHT[density] * Math.floor(n / columns);
    const x = left + width / 2;
    return {
      left,
      top,
      width,
      start: `M${x} ${top + WIRE_Y[density]}`,
      wire: `${n % columns === 0 ? lineBreak(top, totalWidth, density) : ""}H${x}`,
    };
  });
  return { cells, height: rows * ROW_HEIGHT[density] - TURN - RETURN_RISE[density] };
}

function lineBreak(top: number, totalWidth: number, density: Density): string {
  const turn = (dx: number, sweep: number): string => `a${TURN} ${TURN} 0 0 ${sweep} ${dx * TURN} ${TURN}`;
  const right = `H${totalWidth - MARGIN}${turn(1, 1)}V${top - RETURN_RISE[density] - TURN}${turn(-1, 1)}`;
  return `${right}H${MARGIN}${turn(-1, 0)}V${top + WIRE_Y[density] - TURN}${turn(1, 0)}`;
}
