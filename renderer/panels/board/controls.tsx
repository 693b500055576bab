import type { ReactNode } from "react";
import { memoByValue } from "../../components";
import { type Box, centre } from "./layout";

/** The eye is far more sensitive to a little light than to more of it. */
const GAMMA = 0.5;

/** Segments a to g, in a cell 20 wide and 40 high. */
const SEGMENTS = ["M3 0h14", "M20 3v14", "M20 23v14", "M3 40h14", "M0 23v14", "M0 3v14", "M3 20h14"];
const POINT_BIT = 7;

export function Caption({ at, name, pin }: { at: Box; name: string; pin: string }): ReactNode {
  const { x, y } = centre(at);
  return (
    <>
      <text className="board-silk board-name" x={x} y={y + 25}>
        {name}
      </text>
      <text className="board-silk board-faint" x={x} y={y + 34}>
        {pin}
      </text>
    </>
  );
}

export function PartName({ at, name }: { at: Box; name: string }): ReactNode {
  const { x, y } = centre(at);
  return (
    <text className="board-silk board-faint" x={x} y={y + 19}>
      {name}
    </text>
  );
}

export const Switch = memoByValue(function Switch({
  at,
  down,
  tone,
}: {
  at: Box;
  down: boolean;
  tone?: "reset";
}): ReactNode {
  const { x, y } = centre(at);
  const reach = at.width * 0.36;
  const corners = [-1, 1].flatMap((dx) => [-1, 1].map((dy) => ({ cx: x + dx * reach, cy: y + dy * reach })));
  return (
    <g className="board-switch" data-down={down} data-tone={tone}>
      <rect className="board-metal" {...at} rx={at.width / 9} />
      {corners.map((corner) => (
        <circle key={`${corner.cx} ${corner.cy}`} className="board-rivet" {...corner} r={at.width / 17} />
      ))}
      <circle className="board-well" cx={x} cy={y} r={at.width * 0.35} />
      <circle className="board-cap" cx={x} cy={y} r={at.width * 0.31} />
      <circle className="board-gloss" cx={x} cy={y} r={at.width * 0.31} />
    </g>
  );
});

export const PadKey = memoByValue(function PadKey({
  at,
  name,
  down,
}: {
  at: Box;
  name: string;
  down: boolean;
}): ReactNode {
  const { x, y } = centre(at);
  return (
    <g className="board-pad-key" data-down={down}>
      <rect {...at} rx={3.5} />
      <text x={x} y={y + 3.6}>
        {name.at(-1)}
      </text>
    </g>
  );
});

export const Led = memoByValue(function Led({ at, brightness }: { at: Box; brightness: number }): ReactNode {
  const { x, y } = centre(at);
  const light = brightness ** GAMMA;
  return (
    <g>
      <circle className="board-outline" cx={x} cy={y} r={10.5} />
      <circle className="board-lens" cx={x} cy={y} r={7.5} />
      <circle className="board-halo" cx={x} cy={y} r={24} fillOpacity={light} />
      <circle className="board-light" cx={x} cy={y} r={7.5} fillOpacity={light} />
      <circle className="board-gloss" cx={x} cy={y} r={7.5} />
    </g>
  );
});

export const Digit = memoByValue(function Digit({ at, segments }: { at: Box; segments: number }): ReactNode {
  const lit = (bit: number): boolean => ((segments >> bit) & 1) === 1;
  return (
    <g>
      <rect className="board-package" {...at} rx={2.5} />
      <g className="board-digit" transform={`translate(${at.x + 12} ${at.y + 11}) skewX(-6)`}>
        {SEGMENTS.map((d, bit) => (
          <path key={d} d={d} data-on={lit(bit)} />
        ))}
        <path d="M27 40h0" data-on={lit(POINT_BIT)} />
      </g>
    </g>
  );
});
