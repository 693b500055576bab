/** Generous guesses at what V8 spends on an object, a typed array's bookkeeping and each member. */
const OBJECT_BYTES = 96;
const BUFFER_BYTES = 256;
const MEMBER_BYTES = 16;

/** The memory that a set of snapshots holds, counting what they share once. */
export class Footprint {
  bytes = 0;
  private readonly holders = new Map<object, number>();

  add(value: unknown): void {
    this.count(value, 1);
  }

  remove(value: unknown): void {
    this.count(value, -1);
  }

  private count(value: unknown, change: 1 | -1): void {
    if (typeof value !== "object" || value === null) return;
    const before = this.holders.get(value) ?? 0;
    const after = before + change;
    if (after > 0) this.holders.set(value, after);
    else this.holders.delete(value);
    if (before > 0 && after > 0) return;

    if (ArrayBuffer.isView(value)) {
      this.bytes += change * (BUFFER_BYTES + value.byteLength);
      return;
    }
    const members = value instanceof Map || value instanceof Set ? [...value.values()] : Object.values(value);
    this.bytes += change * (OBJECT_BYTES + MEMBER_BYTES * members.length);
    for (const member of members) this.count(member, change);
  }
}
