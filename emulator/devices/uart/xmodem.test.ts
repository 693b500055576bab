import { describe, expect, it } from "vitest";
import { boardRig, expectReplay, MS } from "../testing/peripherals";

const [SOH, EOT, ACK, NAK, CAN, C] = [0x01, 0x04, 0x06, 0x15, 0x18, 0x43];

function receiver(bytes: number[]) {
  const r = boardRig();
  r.write("UFCON0", 1);
  /** Sends bytes, and gives what comes back in 20 ms. */
  const ask = (...sent: number[]) => {
    for (const byte of sent) r.write("UTXH0", byte, 1);
    const received: number[] = [];
    for (let ms = 0; ms < 20; ms++) {
      r.advance(MS);
      while (r.read("UTRSTAT0") & 1) received.push(r.read("URXH0", 1));
    }
    return received;
  };
  const begin = () => r.input({ kind: "xmodem", port: 0, bytes });
  return { ...r, ask, begin, phase: () => r.fittings.xmodem?.transfer?.phase };
}

describe("sending by XMODEM", () => {
  it("sends padded blocks with a checksum, again after a NAK, and then EOT", () => {
    const r = receiver(new Array(130).fill(1));
    r.begin();
    expect(r.ask()).toEqual([]);
    expect(r.ask(NAK)).toEqual([SOH, 1, 0xfe, ...new Array(128).fill(1), 128]);
    const second = [SOH, 2, 0xfd, 1, 1, ...new Array(126).fill(0x1a), (2 + 126 * 0x1a) & 0xff];
    expect([r.ask(ACK), r.ask(NAK)]).toEqual([second, second]);
    expectReplay(r, () => r.ask(NAK));
    expect([r.ask(ACK), r.ask(NAK), r.ask(ACK), r.phase()]).toEqual([[EOT], [EOT], [], "done"]);
  });

  it("answers a request for CRC that came first, with the standard's check value", () => {
    // Leading zeros do not change this CRC, which is 0x31C3 for "123456789".
    const r = receiver([...new Array(119).fill(0), ...[..."123456789"].map((digit) => digit.charCodeAt(0))]);
    r.ask(C);
    r.begin();
    expect(r.ask().slice(-2)).toEqual([0x31, 0xc3]);
  });

  it("takes no C in a line of text for a request", () => {
    const r = receiver([1]);
    r.begin();
    for (let delay = 0; delay < 12; delay++) {
      r.advance(delay * 87_000);
      expect(r.ask(0x20, C, 0x52, 0x20)).toEqual([]);
    }
  });

  it("ends when either side cancels, or nobody answers", () => {
    const [theirs, ours, silent] = [0, 1, 2].map(() => receiver([1]));
    for (const r of [theirs, ours, silent]) r.begin();
    theirs.ask(NAK);
    theirs.ask(CAN, CAN);
    ours.ask(NAK);
    ours.input({ kind: "xmodem", port: 0, bytes: [] });
    silent.advance(61_000 * MS);
    expect([theirs.phase(), ours.ask(), ours.phase(), silent.phase()]).toEqual([
      "cancelled",
      [CAN, CAN, CAN],
      "cancelled",
      "failed",
    ]);
  });
});
