import type { CSSProperties, MouseEvent, ReactNode } from "react";
import type { ChipInfo, ChipPages } from "../../../main/api/peripherals";

/** A click this near to some data goes to it, since one pixel covers many pages. */
const SNAP_PX = 5;

interface ChipMapProps {
  readonly chip: ChipInfo;
  readonly used: ChipPages["used"];
  readonly page: number;
  onPick(page: number): void;
}

/** The whole chip as a strip: what is used, what is bad, and where the view is. */
export function ChipMap({ chip: { pages, pagesPerBlock, badBlocks }, used, page, onPick }: ChipMapProps): ReactNode {
  const span = (first: number, count: number): CSSProperties => ({
    left: `${(100 * first) / pages}%`,
    width: `${(100 * count) / pages}%`,
  });
  const bad = badBlocks.map((block) => block * pagesPerBlock);

  function pick({ currentTarget, clientX }: MouseEvent): void {
    const box = currentTarget.getBoundingClientRect();
    const at = ((clientX - box.left) * pages) / box.width;
    const distance = (first: number): number => Math.abs(first - at);
    const [nearest] = [...used.map(([first]) => first), ...bad].sort((a, b) => distance(a) - distance(b));
    onPick(
      distance(nearest) <= (SNAP_PX * pages) / box.width ? nearest : Math.min(Math.max(Math.floor(at), 0), pages - 1),
    );
  }
  return (
    // The address field does the same for the keyboard.
    <div className="chip-map" aria-hidden onClick={pick}>
      {used.map(([first, count]) => (
        <i key={first} style={span(first, count)} />
      ))}
      {bad.map((first) => (
        <i key={first} className="chip-map-bad" style={span(first, pagesPerBlock)} />
      ))}
      <i className="chip-map-here" style={span(page, 0)} />
    </div>
  );
}
