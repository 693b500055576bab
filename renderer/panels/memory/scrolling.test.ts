import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { clampTop, topAtShare, topShowing, visibleAddresses, windowAround } from "./scrolling";

const extent = { bytesPerRow: 16, visibleRows: 20.5 };
const extents = fc.record({
  bytesPerRow: fc.constantFrom(4, 8, 16, 32),
  visibleRows: fc.double({ min: 1, max: 200, noNaN: true }),
});
const addresses = fc.oneof(fc.integer({ min: 0, max: 0xffffffff }), fc.constantFrom(0, 0xffffffff));

describe("scrolling through 4 GB", () => {
  it("stops at the first and the last byte", () => {
    expect(visibleAddresses(clampTop(-5, extent), extent)[0]).toBe(0);
    expect(visibleAddresses(clampTop(1e12, extent), extent).at(-1)).toBe(0xfffffff0);
  });

  it("stays still for an address that is already in view", () => {
    expect(topShowing(110 * 16, 100.25, extent)).toBe(100.25);
  });

  it("brings any address into view, and fetches all that is seen", () => {
    fc.assert(
      fc.property(extents, addresses, addresses, (size, from, address) => {
        const top = topShowing(address, clampTop(from / size.bytesPerRow, size), size);
        const rows = visibleAddresses(top, size);
        const fetched = windowAround(top, size);
        expect(rows).toContain(address - (address % size.bytesPerRow));
        expect(fetched.address).toBeLessThanOrEqual(rows[0]);
        expect(fetched.address + fetched.words * 4).toBeGreaterThanOrEqual(rows.at(-1) + size.bytesPerRow);
        expect(fetched.address + fetched.words * 4).toBeLessThanOrEqual(2 ** 32);
      }),
      { seed: 1 },
    );
  });

  it("drags to whole megabytes", () => {
    expect(topAtShare(0.18751, extent) * 16).toBe(0x30000000);
  });
});
