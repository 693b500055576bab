import { decodeText } from "./decode-text";

/** Binary data that breaks its format's rules. Whoever knows the file's name turns it into a message. */
export class MalformedData extends Error {}

/** A cursor over little-endian bytes that throws `MalformedData` rather than read past the end. */
export class ByteReader {
  constructor(
    readonly data: Uint8Array,
    public offset = 0,
  ) {}

  get atEnd(): boolean {
    return this.offset >= this.data.length;
  }

  u8(): number {
    return this.data[this.skip(1)];
  }

  s8(): number {
    return (this.u8() << 24) >> 24;
  }

  u16(): number {
    const at = this.skip(2);
    return this.data[at] | (this.data[at + 1] << 8);
  }

  u32(): number {
    return this.u16() + this.u16() * 0x10000;
  }

  /** An unsigned number of `size` bytes, exact up to 2^53. */
  unsigned(size: number): number {
    return this.bytes(size).reduceRight((sum, byte) => sum * 0x100 + byte, 0);
  }

  uleb(): number {
    let value = 0;
    for (let scale = 1; scale < 2 ** 77; scale *= 0x80) {
      const byte = this.u8();
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
    throw new MalformedData("endless number");
  }

  sleb(): number {
    const first = this.data[this.offset];
    return first < 0x80 ? (this.u8() << 25) >> 25 : Number(this.bigLeb(true));
  }

  bigLeb(signed: boolean): bigint {
    let value = 0n;
    for (let bits = 0; bits < 77; bits += 7) {
      const byte = this.u8();
      value |= BigInt(byte & 0x7f) << BigInt(bits);
      if (byte < 0x80) return signed ? BigInt.asIntN(bits + 7, value) : value;
    }
    throw new MalformedData("endless number");
  }

  /** A view, not a copy. */
  bytes(count: number): Uint8Array {
    const at = this.skip(count);
    return this.data.subarray(at, at + count);
  }

  /** Up to a zero byte, which is passed. */
  string(): string {
    const end = this.data.indexOf(0, this.offset);
    if (end < 0) throw new MalformedData("unterminated string");
    return decodeText(this.bytes(end - this.offset + 1).subarray(0, -1));
  }

  /** Moves on, and returns where the cursor was. */
  skip(count: number): number {
    const at = this.offset;
    if (!(at >= 0 && count >= 0 && at + count <= this.data.length)) throw new MalformedData("read past the end");
    this.offset += count;
    return at;
  }
}
