export type Parity = "none" | "odd" | "even" | "mark" | "space";

export interface Format {
  readonly baud: number;
  readonly dataBits: number;
  readonly parity: Parity;
  readonly stopBits: number;
}

/** The levels on the wire, the start bit in bit 0. */
export interface Frame {
  readonly bits: number;
  readonly length: number;
  readonly baud: number;
}

export interface Character {
  readonly byte: number;
  readonly parityError: boolean;
  readonly frameError: boolean;
  readonly isBreak: boolean;
}

export const OVERRUN = 1;

/** A character's errors as the status registers show them, above `OVERRUN`. */
export function errorBits({ parityError, frameError, isBreak }: Character): number {
  return (parityError ? 2 : 0) | (frameError ? 4 : 0) | (isBreak ? 8 : 0);
}

export function frameLength({ dataBits, parity, stopBits }: Format): number {
  return 1 + dataBits + (parity === "none" ? 0 : 1) + stopBits;
}

export function encode(byte: number, format: Format): Frame {
  const { dataBits, parity, stopBits, baud } = format;
  const data = byte & ((1 << dataBits) - 1);
  const length = frameLength(format);
  const check = parity === "none" ? 0 : parityBit(data, parity) << (dataBits + 1);
  return { bits: (data << 1) | check | (((1 << stopBits) - 1) << (length - stopBits)), length, baud };
}

export function breakFrame(format: Format): Frame {
  return { bits: 0, length: frameLength(format), baud: format.baud };
}

/** What a receiver makes of a frame by sampling the middle of its own bits: at another rate, garbage of any length. */
export function decode(frame: Frame, format: Format): Character[] {
  const { dataBits, parity } = format;
  const levelAt = (bit: number): number => (bit >= frame.length ? 1 : (frame.bits >>> Math.floor(bit)) & 1);
  const step = frame.baud / format.baud;
  const stopBit = frameLength(format) - format.stopBits;
  const characters: Character[] = [];
  for (let start = 0; start < frame.length; ) {
    const sample = (bit: number): number => levelAt(start + (bit + 0.5) * step);
    let byte = 0;
    for (let bit = 0; bit < dataBits; bit++) byte |= sample(bit + 1) << bit;
    const parityError = parity !== "none" && sample(dataBits + 1) !== parityBit(byte, parity);
    const frameError = sample(stopBit) === 0;
    characters.push({ byte, parityError, frameError, isBreak: frame.bits === 0 });
    start = Math.floor(start + (stopBit + 0.5) * step) + 1;
    while (start < frame.length && !(levelAt(start - 1) === 1 && levelAt(start) === 0)) start++;
  }
  return characters;
}

function parityBit(data: number, parity: Parity): number {
  if (parity === "mark" || parity === "space") return parity === "mark" ? 1 : 0;
  let odd = 0;
  for (let rest = data; rest !== 0; rest >>= 1) odd ^= rest & 1;
  return parity === "even" ? odd : odd ^ 1;
}
