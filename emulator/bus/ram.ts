import type { Part } from "../state";
import { type Arena, PAGE_BITS, PAGE_SIZE } from "./arena";

const GROUP_PAGES = 128;

/** Groups of pages; `null` is all zero. Successive saves share every group and page that did not change. */
type Group = readonly (Uint8Array | null)[];
type Contents = readonly Group[];

/** Memory that the CPU reaches directly: SRAM, SDRAM, or the array of a NOR chip. */
export class Ram implements Part<Contents> {
  /** Where it lies in the arena. */
  readonly offset: number;
  readonly bytes: Uint8Array;
  private saved: Contents;

  constructor(
    private readonly arena: Arena,
    readonly size: number,
  ) {
    this.offset = arena.allocate(size);
    this.bytes = arena.bytes.subarray(this.offset, this.offset + size);
    const pages = Math.ceil(size / PAGE_SIZE);
    this.saved = Array.from({ length: Math.ceil(pages / GROUP_PAGES) }, (_, group) =>
      new Array<null>(Math.min(GROUP_PAGES, pages - group * GROUP_PAGES)).fill(null),
    );
  }

  load(data: Uint8Array, at = 0): void {
    this.bytes.set(data, at);
    this.arena.touch(this.offset + at, data.length);
  }

  fill(value: number, from = 0, to = this.size): void {
    this.bytes.fill(value, from, to);
    this.arena.touch(this.offset + from, to - from);
  }

  save(): Contents {
    this.saved = this.saved.map((group, index) => {
      const dirty = this.dirtyFlags(index, group);
      if (!dirty.includes(1)) return group;
      const pages = group.map((page, slot) => (dirty[slot] ? this.copyPage(index * GROUP_PAGES + slot) : page));
      dirty.fill(0);
      return pages;
    });
    return this.saved;
  }

  restore(contents: Contents): void {
    for (const [index, group] of contents.entries()) {
      const dirty = this.dirtyFlags(index, group);
      const held = this.saved[index];
      if (group === held && !dirty.includes(1)) continue;
      for (const [slot, page] of group.entries()) {
        if (page === held[slot] && !dirty[slot]) continue;
        const at = (index * GROUP_PAGES + slot) * PAGE_SIZE;
        if (page) this.load(page, at);
        else this.fill(0, at, at + PAGE_SIZE);
      }
      dirty.fill(0);
    }
    this.saved = contents;
  }

  private dirtyFlags(index: number, group: Group): Uint8Array {
    const first = (this.offset >> PAGE_BITS) + index * GROUP_PAGES;
    return this.arena.dirty.subarray(first, first + group.length);
  }

  private copyPage(page: number): Uint8Array | null {
    const bytes = this.bytes.subarray(page * PAGE_SIZE, (page + 1) * PAGE_SIZE);
    return bytes.some((byte) => byte !== 0) ? bytes.slice() : null;
  }
}
