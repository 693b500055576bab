import { PAGE_SIZE } from "../../../bus/arena";
import { LINE_BYTES } from "../../../mmu/cache";
import { type Instruction, PC, registersIn } from "../../decode/instruction";
import { blockStart } from "../../interpreter/transfers";
import { CACHE_LINES, LINE_BURST_WAIT, LINE_DELTA, LINE_TAG, LINE_WAITS, PAGES, TALLY, TIMED_LINES } from "../layout";
import { SERVICE } from "../runtime/runtime";
import { lineEntry, lineTag, markDirty, spend } from "../runtime/snippets";
import type { Code } from "../wasm/code";
import * as w from "../wasm/code";
import { operand } from "./arithmetic";
import { ADDRESS, type Builder, COUNTER, OPERAND, PLACE } from "./builder";

const { get, set, tee, i32 } = w;
/** Turns a page number into the offset of its word, and sends the low bits of an address beyond the table. */
const PAGE_ROTATION = 22;

/** The inline part of an access to `ADDRESS`. */
interface Lookup {
  /** If there is a shortcut, sets `PLACE`, spends any wait and does `hit`. */
  choose(hit: Code, missed: Code): Code;
  /** Calls a slow path, and leaves if that says so. It gives the place. */
  miss(service: number, amount: number): Code;
}

function lookUp(b: Builder, i: Instruction, write: boolean, size: 1 | 2 | 4, count: number): Lookup {
  const { layout } = b;
  const { dataMode } = b.assumptions.setting;
  const user = b.assumptions.user || i.user;
  const lines = layout.lineTable(user, write);
  const address = get(ADDRESS);
  const site = b.addSite("within");
  const tally = dataMode === CACHE_LINES ? tallyFor(b, site, user) : 0;
  const slowly = (service: number, amount: number): Code =>
    tally && count === 1
      ? b.call(SERVICE.cached, address, i32(tally))
      : b.call(service, address, i32(tally || site), i32(lines), i32(amount));
  const miss = (service: number, amount: number): Code => w.brIf(b.exit, w.isZero(tee(PLACE, slowly(service, amount))));
  b.workshop.prepareShortcuts(user);
  const span = dataMode === PAGES ? PAGE_SIZE : LINE_BYTES;
  const fits = w.le(w.and(address, i32(span - 1)), i32(span - 4 * count));
  const ifFits = (hits: Code): Code => (count === 1 ? hits : w.select(fits, hits, i32(0)));
  if (dataMode === PAGES) {
    const index = w.rol(w.and(address, i32(-PAGE_SIZE | (size - 1))), i32(PAGE_ROTATION));
    const delta = ifFits(w.load(layout.pageTable(user, write), index));
    const found = set(PLACE, w.add(address, get(PLACE)));
    const { likelyDelta } = b.assumptions;
    if (!likelyDelta)
      return { choose: (hit, missed) => w.when(w.usually(tee(PLACE, delta)), [found, hit], missed), miss };
    // With a constant the host need not wait for the table before it makes the access.
    const choose = (hit: Code, missed: Code): Code =>
      w.when(
        w.usually(w.eq(tee(PLACE, delta), i32(likelyDelta))),
        [set(PLACE, w.add(address, i32(likelyDelta))), hit],
        w.when(get(PLACE), [found, hit], missed),
      );
    return { choose, miss };
  }
  const entry = get(PLACE);
  const burst = count > 1 ? w.mul(w.load16(lines + LINE_BURST_WAIT, entry), i32(count - 1)) : i32(0);
  const wait =
    dataMode === TIMED_LINES ? spend(layout, COUNTER, w.add(w.load16(lines + LINE_WAITS[size], entry), burst)) : [];
  const hits = ifFits(w.eq(w.load(lines + LINE_TAG, tee(PLACE, lineEntry(address))), lineTag(address, i32(size - 1))));
  const found = [wait, set(PLACE, w.add(address, w.load(lines + LINE_DELTA, entry)))];
  return { choose: (hit, missed) => w.when(w.usually(hits), [found, hit], missed), miss };
}

/** Sets up what `CachedAccess` needs for the node's access. */
function tallyFor(b: Builder, site: number, user: boolean): number {
  const { node, layout, workshop } = b;
  const fields = {
    site,
    pending: b.state.cycles,
    needed: b.state.cycles + node.margin + 1,
    size: node.instruction.width,
    transfers: node.transfers,
    writes: +node.stores,
    pages: layout.pageDescriptions(user),
    lines: layout.lineTable(user, false),
  };
  node.tally = workshop.reserve(TALLY.length);
  for (const [name, value] of Object.entries(fields))
    workshop.words[(node.tally + TALLY[name as keyof typeof fields]) >> 2] = value;
  return node.tally;
}

function countHits(b: Builder, count: number): Code {
  if (b.assumptions.setting.dataMode === CACHE_LINES) b.spend(0, 0, count);
  return [];
}

function dirty(b: Builder, offset: number): Code {
  return b.assumptions.setting.dataMode === CACHE_LINES ? markDirty(b.layout, w.add(get(PLACE), i32(offset))) : [];
}

/** Gives the code that sets `ADDRESS`, and the new base. */
function addressOf(b: Builder, i: Instruction): [Code, Code] {
  const indexed = (i.up ? w.add : w.sub)(b.read(i.rn), operand(b, i));
  const lane = b.assumptions.setting.bigEndian ? 4 - i.width : 0;
  const address = i.before ? get(OPERAND) : b.read(i.rn);
  return [[set(OPERAND, indexed), set(ADDRESS, lane ? w.xor(address, i32(lane)) : address)], get(OPERAND)];
}

function stored(b: Builder, i: Instruction, register: number): Code {
  return register === PC ? i32(b.node.address + 3 * i.size) : b.read(register);
}

export function load(b: Builder, i: Instruction): Code {
  const [address, newBase] = addressOf(b, i);
  const { choose, miss } = lookUp(b, i, false, i.width, 1);
  const read = { 1: i.signed ? w.load8Signed : w.load8, 2: i.signed ? w.load16Signed : w.load16, 4: w.load }[i.width];
  return [
    address,
    choose([], miss(SERVICE.read, i.width)),
    countHits(b, 1),
    b.write(i.rd, read(0, get(PLACE))),
    i.writesBack ? b.write(i.rn, newBase) : [],
  ];
}

export function store(b: Builder, i: Instruction): Code {
  const [address, newBase] = addressOf(b, i);
  const { choose, miss } = lookUp(b, i, true, i.width, 1);
  const value = stored(b, i, i.rd);
  const write = { 1: w.store8, 2: w.store16, 4: w.store }[i.width];
  return [
    address,
    choose([write(0, value, get(PLACE)), dirty(b, 0)], [w.store(b.layout.block, value), miss(SERVICE.write, i.width)]),
    countHits(b, 1),
    i.writesBack ? b.write(i.rn, newBase) : [],
  ];
}

function readBlock(b: Builder, i: Instruction, registers: readonly number[]): Code {
  const { choose, miss } = lookUp(b, i, false, 4, registers.length);
  return [
    choose([], miss(SERVICE.readBlock, registers.length)),
    countHits(b, registers.length),
    registers.map((register, index) => b.write(register, w.load(4 * index, get(PLACE)))),
  ];
}

function writeBlock(b: Builder, i: Instruction, registers: readonly number[]): Code {
  const { length } = registers;
  const buffer = i32(b.layout.block);
  const { choose, miss } = lookUp(b, i, true, 4, length);
  return [
    choose([dirty(b, 0), dirty(b, 4 * length - 4)], set(PLACE, buffer)),
    registers.map((register, index) => w.store(4 * index, stored(b, i, register), get(PLACE))),
    w.when(w.rarely(w.eq(get(PLACE), buffer)), miss(SERVICE.writeBlock, length)),
    countHits(b, length),
  ];
}

export function transferDouble(b: Builder, i: Instruction): Code {
  const [address, newBase] = addressOf(b, i);
  const transfer = i.operation === "load-double" ? readBlock : writeBlock;
  return [address, transfer(b, i, [i.rd, i.rd + 1]), i.writesBack ? b.write(i.rn, newBase) : []];
}

export function transferMultiple(b: Builder, i: Instruction): Code {
  const registers = registersIn(i.list);
  const transfer = i.operation === "load-multiple" ? readBlock : writeBlock;
  return [
    set(ADDRESS, w.add(b.read(i.rn), i32(blockStart(i, registers.length)))),
    transfer(b, i, registers),
    i.writesBack ? b.write(i.rn, w.add(b.read(i.rn), i32((i.up ? 4 : -4) * registers.length))) : [],
  ];
}
