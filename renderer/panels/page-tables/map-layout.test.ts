import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { layOutMap } from "./map-layout";

const MB = 2 ** 20;

describe("the drawn map", () => {
  it("leads aliases to the same place in one physical block", () => {
    const { links, blocks } = layOutMap([
      { virtual: 0, physical: 0x30000000, size: MB },
      { virtual: 0x30000000, physical: 0x30000000, size: 64 * MB },
      { virtual: 0xa0000000, physical: 0x56000000, size: MB },
      { virtual: 0xb0000000, physical: 0x30000000, size: MB },
    ]);
    expect(blocks.map(({ start, end }) => [start, end])).toEqual([
      [0x30000000, 0x34000000],
      [0x56000000, 0x56100000],
    ]);
    expect(links[3].to).toEqual(links[0].to);
    expect(links[1].to.top).toBe(links[0].to.top);
    expect(links[1].to.height).toBeGreaterThan(links[0].to.height);
  });

  it("draws two targets overlapping exactly when they share physical memory", () => {
    const pages = fc.array(fc.tuple(fc.nat(40), fc.integer({ min: 1, max: 8 })), { minLength: 1, maxLength: 12 });
    fc.assert(
      fc.property(pages, (list) => {
        const ranges = list.map(([at, size], index) => ({
          virtual: index * 8 * MB,
          physical: at * MB,
          size: size * MB,
        }));
        const { links, height } = layOutMap(ranges);
        for (const { range: a, to: p } of links) {
          expect(p.top + p.height).toBeLessThan(height + 0.01);
          for (const { range: b, to: q } of links) {
            const shared = a.physical < b.physical + b.size && b.physical < a.physical + a.size;
            expect(p.top + 0.01 < q.top + q.height && q.top + 0.01 < p.top + p.height).toBe(shared);
          }
        }
      }),
      { seed: 1, numRuns: 50 },
    );
  });
});
