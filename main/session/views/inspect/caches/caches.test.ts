import { describe, expect, it } from "vitest";
import { inspected, WITH_CACHES } from "../testing/inspected";

const DATA = 0x302000b4;
const PROGRAM = `${WITH_CACHES}
  ldr r0, =${DATA}
read: ldr r1, [r0]
loaded: mov r1, #7
  str r1, [r0]
written: mcr p15, 0, r0, c7, c10, 1
cleaned: b cleaned`;

describe("the cache views", () => {
  it("follow a line from a miss through dirty to clean and stale", () => {
    const { view, runTo, poke } = inspected(PROGRAM);
    const line = () => view("cacheSet", { side: "data", set: 5 }).find(({ address }) => address === 0x302000a0);
    runTo("read");
    expect(view("cacheLookup", { side: "data", address: DATA })).toMatchObject({ set: 5, word: 5, way: null });
    runTo("written");
    expect(line()).toMatchObject({ state: "dirty", dirty: [false, true], words: [0, 0, 0, 0, 0, 7, 0, 0] });
    expect(view("cacheLookup", { side: "data", address: DATA })?.way).toBe(line()?.way);
    expect(view("cache", { side: "data" })?.states[5 * 64 + (line()?.way ?? 0)]).toBe("dirty");
    runTo("cleaned");
    expect(line()).toMatchObject({ state: "clean", memory: [0, 0, 0, 0, 0, 7, 0, 0] });
    poke(DATA, 8);
    expect(line()?.state).toBe("stale");
  });

  it.each([
    ["arm920t", ["Tag 31:8", "Seg 7:5", "Word 4:2", "Byte 1:0"]],
    ["arm926ej-s", ["Tag 31:12", "Set 11:5", "Word 4:2", "Byte 1:0"]],
  ])("split an address as the manual of the %s does", (board, fields) => {
    const lookup = inspected("nop", { board }).view("cacheLookup", { side: "data", address: 0 });
    expect(lookup?.split.fields.map(({ name, msb, lsb }) => `${name} ${msb}:${lsb}`)).toEqual(fields);
  });

  it("sample the latest cycles up to the present totals", () => {
    const { view, runTo } = inspected(PROGRAM);
    runTo("cleaned");
    const samples = view("recentCacheSamples", { cycles: 100_000 }) ?? [];
    expect(samples.length).toBeGreaterThan(50);
    expect(samples[0].data).toEqual({ hits: 0, misses: 0, writeBacks: 0 });
    expect(samples.at(-1)).toEqual(view("cacheSample", {}));
    expect(samples.at(-1)?.data.writeBacks).toBe(1);
  });
});
