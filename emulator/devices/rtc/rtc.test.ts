import { describe, expect, it } from "vitest";
import { boardRig, expectReplay, MS, until } from "../testing/peripherals";

const S = 1000 * MS;
const NAMES = ["BCDYEAR", "BCDMON", "BCDDATE", "BCDDAY", "BCDHOUR", "BCDMIN", "BCDSEC"];

function rtc() {
  const r = boardRig();
  return {
    ...r,
    time: () => NAMES.map((name) => r.read(name, 1).toString(16).padStart(2, "0")).join(" "),
    setTime(time: string, control = 1) {
      r.write("RTCCON", control, 1);
      for (const [n, digits] of time.split(" ").entries()) r.write(NAMES[n], Number.parseInt(digits, 16), 1);
      r.write("RTCCON", 0, 1);
    },
  };
}

describe("the RTC", () => {
  it("starts every run at the same date, and keeps time through a reset", () => {
    const r = rtc();
    r.advance(3661.5 * S);
    r.hardware.requestReset("button");
    r.advance(MS);
    expect(r.time()).toBe("24 01 01 02 01 01 01");
  });

  it.each([
    ["23 02 28 03 23 59 59", "23 03 01 04 00 00 00"],
    ["00 02 28 02 23 59 59", "00 02 29 03 00 00 00"],
    ["24 09 30 02 23 59 59", "24 10 01 03 00 00 00"],
    ["99 12 31 07 23 59 59", "00 01 01 01 00 00 00"],
  ])("goes from %s to %s", (before, after) => {
    const r = rtc();
    r.setTime(before);
    r.advance(1.1 * S);
    expect(r.time()).toBe(after);
  });

  it("can be set only while RTCEN is on", () => {
    const r = rtc();
    r.setTime("10 10 10 01 10 10 10", 0);
    expect(r.time()).toBe("24 01 01 02 00 00 00");
  });

  it("ticks every (n + 1) / 128 s", () => {
    const r = rtc();
    r.write("TICNT", 0x80 | 31, 1);
    const tick = () => Math.round(until(r, () => r.took(8), MS / 4) / MS);
    expect([tick(), tick()]).toEqual([250, 250]);
    expectReplay(r, tick);
  });

  it("raises the alarm when the enabled fields match, and wakes the chip", () => {
    const r = rtc();
    r.set({ ALMSEC: 0x05, ALMMIN: 0x01, ALMHOUR: 0x09, RTCALM: 0x43 });
    expect(Math.round(until(r, () => r.took(30), S / 8) / S)).toBe(65);
    r.set({ ALMSEC: 0x10, CLKCON: 0xfffff8 });
    r.advance(5.1 * S);
    expect(r.read("GSTATUS2") & 2).toBe(2);
  });
});
