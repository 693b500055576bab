import { describe, expect, it } from "vitest";
import { AT_POWER_ON, growth, withSample } from "./samples";

const at = (timeNs: number, hits: number) => ({ ...AT_POWER_ON, timeNs, data: { hits, misses: 0, writeBacks: 0 } });

describe("cache activity over time", () => {
  it("spreads each gain over the time between its samples", () => {
    expect(growth([at(0, 0), at(100, 40), at(400, 40)], "data", "hits", 8)).toEqual([20, 20, 0, 0, 0, 0, 0, 0]);
  });

  it("drops the future after going back", () => {
    expect(withSample([at(0, 0), at(10, 5), at(20, 9)], at(10, 5))).toEqual([at(0, 0), at(10, 5)]);
  });

  it("stays bounded and keeps all of a long run evenly", () => {
    let samples = [AT_POWER_ON];
    for (let time = 1; time <= 10_000; time++) samples = withSample(samples, at(time, time));
    expect(samples.length).toBeLessThanOrEqual(2001);
    expect(Math.max(...samples.slice(1).map(({ timeNs }, index) => timeNs - samples[index].timeNs))).toBeLessThan(30);
  });
});
