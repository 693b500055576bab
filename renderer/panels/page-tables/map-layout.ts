/** Lays out the drawn map. It is not to scale: beside 4 GB, a page would be invisible. Order and overlap are true. */
export interface Range {
  readonly virtual: number;
  readonly physical: number;
  readonly size: number;
}

export interface Span {
  readonly top: number;
  readonly height: number;
}

/** A run of physical memory that one or more ranges lead to. */
export interface PhysicalBlock<R extends Range> extends Span {
  readonly start: number;
  readonly end: number;
  readonly ranges: readonly R[];
}

export interface MapLayout<R extends Range> {
  readonly height: number;
  readonly links: readonly { readonly range: R; readonly from: Span; readonly to: Span }[];
  readonly blocks: readonly PhysicalBlock<R>[];
}

const BOX_HEIGHT = 42;
/** Between ranges that touch, and between ranges with unmapped memory between them. */
const SEAM = 2;
const GAP = 14;
/** The least height of a stretch between two boundaries inside a physical block. */
const SLICE_HEIGHT = 14;

/** `ranges` are in order of virtual address. */
export function layOutMap<R extends Range>(ranges: readonly R[]): MapLayout<R> {
  const groups = overlapping(ranges);
  const left = stack(ranges.map(({ virtual, size }) => ({ start: virtual, end: virtual + size, height: BOX_HEIGHT })));
  const right = stack(
    groups.map((group) => {
      const edges = boundaries(group);
      const height = Math.max(BOX_HEIGHT + (group.length - 1) * SLICE_HEIGHT, (edges.length - 1) * SLICE_HEIGHT);
      return { start: edges[0], end: edges[edges.length - 1], height };
    }),
  );
  const height = Math.max(bottomOf(left), bottomOf(right));
  const shift = (height - bottomOf(right)) / 2;
  const blocks = right.map((block, index) => ({ ...block, top: block.top + shift, ranges: groups[index] }));
  const targets = new Map(blocks.flatMap((block) => block.ranges.map((range) => [range, within(block, range)])));
  const links = ranges.map((range, index) => ({ range, from: left[index], to: targets.get(range) as Span }));
  return { height, links, blocks };
}

function overlapping<R extends Range>(ranges: readonly R[]): R[][] {
  const groups: R[][] = [];
  let end = 0;
  for (const range of [...ranges].sort((a, b) => a.physical - b.physical)) {
    if (range.physical >= end) groups.push([]);
    groups[groups.length - 1].push(range);
    end = Math.max(end, range.physical + range.size);
  }
  return groups;
}

function boundaries(group: readonly Range[]): number[] {
  return [...new Set(group.flatMap(({ physical, size }) => [physical, physical + size]))].sort((a, b) => a - b);
}

function within(block: PhysicalBlock<Range>, { physical, size }: Range): Span {
  const edges = boundaries(block.ranges);
  const slice = block.height / (edges.length - 1);
  const first = edges.indexOf(physical);
  return { top: block.top + first * slice, height: (edges.indexOf(physical + size) - first) * slice };
}

function stack<Box extends { start: number; end: number; height: number }>(boxes: readonly Box[]): (Box & Span)[] {
  let bottom = 0;
  return boxes.map((box, index) => {
    const top = index === 0 ? 0 : bottom + (boxes[index - 1].end === box.start ? SEAM : GAP);
    bottom = top + box.height;
    return { ...box, top };
  });
}

function bottomOf(spans: readonly Span[]): number {
  const last = spans.at(-1);
  return last ? last.top + last.height : 0;
}
