import { describe, expect, it } from "vitest";
import { boardRig, expectReplay, MS, US, until } from "../testing/peripherals";

function nor(board = "jz2440", fitted = {}) {
  const r = boardRig({ board, boot: "nor", fitted }, Uint8Array.of(0x11, 0x22, 0x33, 0x44));
  r.write("WTCON", 0);
  const put = (word: number, value: number) => r.write(2 * word, value, 2);
  const get = (word: number) => r.read(2 * word, 2);
  const command = (code: number, word = 0x5555) => {
    put(0x5555, 0xaa);
    put(0x2aaa, 0x55);
    put(word, code);
  };
  const wait = (stepNs: number) => until(r, () => !((get(0) ^ get(0)) & 0x40), stepNs);
  return {
    ...r,
    put,
    get,
    command,
    wait,
    program(address: number, value: number) {
      command(0xa0);
      put(address / 2, value);
      return wait(US);
    },
    erase(address: number, code = 0x30) {
      command(0x80);
      command(code, address / 2);
    },
  };
}

describe("NOR chips", () => {
  it.each([
    ["jz2440", "MX29LV160DB", 0, 0xc2, 0x2249],
    ["mini2440", "AM29LV160DB", 0, 0x01, 0x2249],
    ["mini2440", "SST39VF1601", 0, 0xbf, 0x234b],
    ["tq2440", "EN29LV160AB", 0x100, 0x1c, 0x2249],
  ])("%s's %s gives its ID until it is reset", (board, part, makerWord, maker, device) => {
    const r = nor(board, { nor: part });
    r.command(0x90);
    expect([r.get(makerWord), r.get(1)]).toEqual([maker, device]);
    r.put(0, 0xf0);
    expect([r.read(0), r.read(4), r.findings()]).toEqual([0x44332211, 0xffffffff, []]);
  });

  it("take the short unlock addresses only if they are not SST's", () => {
    const makers = [nor(), nor("mini2440")].map((r) => {
      for (const [word, code] of [
        [0x555, 0xaa],
        [0x2aa, 0x55],
        [0x555, 0x90],
      ])
        r.put(word, code);
      return r.get(0);
    });
    expect(makers).toEqual([0xc2, 0x2211]);
  });

  it("describe their sectors by CFI", () => {
    const r = nor();
    r.put(0x55, 0x98);
    const words = (from: number, count: number) => Array.from({ length: count }, (_, n) => r.get(from + n));
    expect(String.fromCharCode(...words(0x10, 3), ...words(0x40, 5))).toBe("QRYPRI10");
    expect(words(0x27, 6)).toEqual([0x15, 2, 0, 0, 0, 4]);
    expect(words(0x2d, 16)).toEqual([0, 0, 0x40, 0, 1, 0, 0x20, 0, 0, 0, 0x80, 0, 0x1e, 0, 0, 1]);
    const sst = nor("mini2440");
    sst.command(0x98);
    expect([0x10, 0x13, 0x14, 0x27, 0x2c, 0x2d, 0x31, 0x34].map(sst.get)).toEqual([0x51, 1, 7, 0x15, 2, 0xff, 0x1f, 1]);
  });

  it("ignore a plain store, and report one that is no boot probe", () => {
    const r = nor();
    r.write(0, 0x12345678);
    expect([r.read(0), r.findings()]).toEqual([0x44332211, []]);
    r.write(0x800, 0x12345678);
    r.advance(100 * MS);
    expect([r.read(0x800), r.findings()]).toEqual([0xffffffff, ["write-to-flash"]]);
  });

  it("show the inverse of bit 7 for 11 µs while programming, and only clear bits", () => {
    const r = nor();
    r.command(0xa0);
    r.put(0x8000, 0x12f0);
    expect(r.get(0x8000) & 0x80).toBe(0);
    expect(Math.round(r.wait(US) / US)).toBe(11);
    r.program(0x10000, 0xffaa);
    expect(r.get(0x8000)).toBe(0x12a0);
  });

  it.each([
    ["jz2440", 0x30, 0x6000, 0x8000, 700],
    ["jz2440", 0x30, 0x8000, 0x10000, 700],
    ["jz2440", 0x30, 0x20000, 0x30000, 700],
    ["mini2440", 0x30, 0x21000, 0x22000, 18],
    ["mini2440", 0x50, 0x20000, 0x30000, 18],
  ])("on %s erase with %i from %i to %i in %i ms", (board, code, start, end, ms) => {
    const r = nor(board);
    const edges = [start - 2, start, end - 2, end];
    for (const address of edges) r.program(address, 0);
    r.erase(start + 0x100, code);
    expect(Math.round(r.wait(MS) / MS)).toBe(ms);
    expect(edges.map((address) => r.read(address, 2))).toEqual([0, 0xffff, 0xffff, 0]);
  });

  it("erase the whole chip", () => {
    const r = nor("mini2440");
    r.command(0x80);
    r.command(0x10);
    r.wait(MS);
    expect(r.chip("nor").contents().pages).toEqual([]);
  });

  it("suspend an erase for reads, and resume it", () => {
    const r = nor();
    r.erase(0x20000);
    r.advance(300 * MS);
    expect(r.get(0) & 0x88).toBe(0x08);
    r.put(0, 0xb0);
    expect(r.get(0)).toBe(0x2211);
    r.put(0, 0x30);
    expect(Math.round(r.wait(MS) / MS)).toBe(400);
  });

  it("show the array again after the board is reset", () => {
    const r = nor();
    r.command(0x90);
    r.hardware.requestReset("button");
    r.advance(MS);
    expect(r.get(0)).toBe(0x2211);
  });

  it("go back in time, in the middle of a command too", () => {
    const r = nor();
    r.command(0x90);
    expectReplay(r, () => [r.get(0), r.put(0, 0xf0), r.get(0x100), r.program(0x200, 5), r.get(0x100)]);
  });
});
