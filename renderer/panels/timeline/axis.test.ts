import { describe, expect, it } from "vitest";
import { pan, snap, ticks, zoom } from "./axis";

describe("the time axis", () => {
  it("keeps the time under the pointer still while zooming", () => {
    expect(zoom({ fromNs: 1000, spanNs: 400 }, 0.5, 0.25)).toEqual({ fromNs: 1050, spanNs: 200 });
  });

  it("never shows time before the run, nor only time after it", () => {
    expect(zoom({ fromNs: 10, spanNs: 400 }, 2, 1).fromNs).toBe(0);
    expect(pan({ fromNs: 900, spanNs: 100 }, 5, 1000).fromNs).toBe(990);
  });

  it("snaps to the nearest edge within reach", () => {
    expect([snap(104, [100, 107, 200], 5), snap(150, [100, 200], 5)]).toEqual([107, 150]);
  });

  it("labels round times", () => {
    expect(ticks({ fromNs: 0, spanNs: 1e9 }, 3e8).map(({ label }) => label)).toEqual(["0.0 s", "0.5 s", "1.0 s"]);
  });

  it("tells close ticks apart late in a run", () => {
    const labels = ticks({ fromNs: 2e9 + 100, spanNs: 4000 }, 1500).map(({ label }) => label);
    expect(labels).toEqual(["2.000002 s", "2.000004 s"]);
  });
});
