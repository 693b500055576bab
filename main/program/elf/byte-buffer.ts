const encoder = new TextEncoder();

/** Rounds up to a multiple of `alignment`, which need not be a power of two. */
export function alignUp(value: number, alignment: number): number {
  return alignment > 1 ? Math.ceil(value / alignment) * alignment : value;
}

/** Little-endian bytes that grow as they are written. */
export class ByteBuffer {
  private data = new Uint8Array(256);
  private used = 0;

  get length(): number {
    return this.used;
  }

  u8(value: number): this {
    const at = this.reserve(1);
    this.data[at] = value;
    return this;
  }

  u16(value: number): this {
    return this.setU16(this.reserve(2), value);
  }

  u32(value: number): this {
    return this.setU32(this.reserve(4), value);
  }

  uleb(value: number): this {
    let rest = value;
    for (; rest >= 0x80; rest = Math.floor(rest / 0x80)) this.u8((rest % 0x80) | 0x80);
    return this.u8(rest);
  }

  sleb(value: number): this {
    for (let rest = value; ; ) {
      const low = rest & 0x7f;
      rest = Math.floor(rest / 0x80);
      if (rest === (low & 0x40 ? -1 : 0)) return this.u8(low);
      this.u8(low | 0x80);
    }
  }

  bytes(bytes: ArrayLike<number>): this {
    const at = this.reserve(bytes.length);
    this.data.set(bytes, at);
    return this;
  }

  /** UTF-8, then a zero byte. */
  string(value: string): this {
    const start = this.reserve(value.length * 3);
    this.used = start + encoder.encodeInto(value, this.data.subarray(start)).written;
    return this.u8(0);
  }

  fill(count: number, value = 0): this {
    const at = this.reserve(count);
    this.data.fill(value, at, at + count);
    return this;
  }

  align(alignment: number, value = 0): this {
    return this.fill(alignUp(this.used, alignment) - this.used, value);
  }

  setU8(at: number, value: number): this {
    this.data[at] = value;
    return this;
  }

  setU16(at: number, value: number): this {
    return this.setU8(at, value).setU8(at + 1, value >>> 8);
  }

  setU32(at: number, value: number): this {
    return this.setU16(at, value).setU16(at + 2, value >>> 16);
  }

  /** A copy of what has been written. */
  toBytes(): Uint8Array {
    return this.data.slice(0, this.used);
  }

  private reserve(count: number): number {
    const at = this.used;
    this.used += count;
    if (this.used > this.data.length) {
      const larger = new Uint8Array(Math.max(this.used, this.data.length * 2));
      larger.set(this.data);
      this.data = larger;
    }
    return at;
  }
}
