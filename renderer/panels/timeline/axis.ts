/** The stretch of time in view. */
export interface TimeWindow {
  readonly fromNs: number;
  readonly spanNs: number;
}

const LEAST_SPAN_NS = 20;
const MOST_SPAN_NS = 1e13;
const UNITS = [
  { name: "s", ns: 1e9 },
  { name: "ms", ns: 1e6 },
  { name: "µs", ns: 1e3 },
  { name: "ns", ns: 1 },
];

/** Zooms so that the time at `share` of the width stays where it is. */
export function zoom({ fromNs, spanNs }: TimeWindow, factor: number, share: number): TimeWindow {
  const next = Math.min(Math.max(spanNs * factor, LEAST_SPAN_NS), MOST_SPAN_NS);
  return { fromNs: Math.max(0, fromNs + (spanNs - next) * share), spanNs: next };
}

/** Moves by a share of the width, but not so far that the run leaves the view. */
export function pan({ fromNs, spanNs }: TimeWindow, share: number, endNs: number): TimeWindow {
  return { fromNs: Math.max(0, Math.min(fromNs + spanNs * share, endNs - spanNs / 10)), spanNs };
}

/** Round times at least `leastGapNs` apart, each with just the digits that tell it from its neighbours. */
export function ticks({ fromNs, spanNs }: TimeWindow, leastGapNs: number): { timeNs: number; label: string }[] {
  const decade = 10 ** Math.max(0, Math.floor(Math.log10(leastGapNs)));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade >= leastGapNs) ?? 10);
  const unit = UNITS.find(({ ns }) => fromNs + spanNs >= ns) ?? UNITS[UNITS.length - 1];
  const decimals = Math.max(0, Math.ceil(Math.log10(unit.ns / step) - 1e-9));
  const first = Math.ceil(fromNs / step);
  return Array.from({ length: Math.floor((fromNs + spanNs) / step) - first + 1 }, (_, index) => {
    const timeNs = (first + index) * step;
    return { timeNs, label: `${(timeNs / unit.ns).toFixed(decimals)} ${unit.name}` };
  });
}

/** The nearest edge within reach, or else the time itself. */
export function snap(timeNs: number, edges: readonly number[], reachNs: number): number {
  const distance = (edge: number): number => Math.abs(edge - timeNs);
  const near = edges.filter((edge) => distance(edge) <= reachNs);
  return near.sort((a, b) => distance(a) - distance(b))[0] ?? timeNs;
}
