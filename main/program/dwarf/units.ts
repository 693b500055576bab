import { ByteReader, MalformedData } from "../elf";
import { lastAtOrBefore } from "../search";
import { AT, FORM } from "./constants";
import { type DebugSections, type FormValue, readForm, readUnitRecord, unlessDamaged } from "./forms";

interface Abbreviation {
  readonly tag: number;
  readonly hasChildren: boolean;
  readonly attributes: readonly { name: number; form: number; constant: number }[];
}

export interface Attribute {
  readonly form: number;
  readonly value: FormValue;
}

const STRING_INDICES: readonly number[] = [FORM.strx, FORM.strx1, FORM.strx2, FORM.strx3, FORM.strx4];
const ADDRESS_INDICES: readonly number[] = [FORM.addrx, FORM.addrx1, FORM.addrx2, FORM.addrx3, FORM.addrx4];
const MAX_ORIGIN_HOPS = 8;
const MAX_NESTING = 200;

/** A debugging information entry. */
export class Die {
  readonly children: Die[] = [];
  readonly attributes = new Map<number, Attribute>();

  constructor(
    readonly unit: Unit,
    readonly tag: number,
    readonly parent: Die | undefined,
  ) {}

  get name(): string | undefined {
    return this.holderOf(AT.name)?.string(AT.name);
  }

  get type(): Die | undefined {
    return this.holderOf(AT.type)?.reference(AT.type);
  }

  /** This entry, or the declaration or abstract instance from which it inherits an attribute. */
  holderOf(name: number): Die | undefined {
    let die: Die | undefined = this;
    for (let hops = 0; die && hops < MAX_ORIGIN_HOPS; hops++) {
      if (die.attributes.has(name)) return die;
      die = die.reference(AT.abstract_origin) ?? die.reference(AT.specification);
    }
    return undefined;
  }

  number(name: number): number | undefined {
    const { form = 0, value } = this.attributes.get(name) ?? {};
    if (typeof value !== "number") return undefined;
    return ADDRESS_INDICES.includes(form) ? unlessDamaged(() => this.unit.indexedAddress(value)) : value;
  }

  isAddress(name: number): boolean {
    const form = this.attributes.get(name)?.form ?? 0;
    return form === FORM.addr || ADDRESS_INDICES.includes(form);
  }

  isReference(name: number): boolean {
    const form = this.attributes.get(name)?.form ?? 0;
    return form >= FORM.ref_addr && form <= FORM.ref_udata;
  }

  string(name: number): string | undefined {
    const { form = 0, value } = this.attributes.get(name) ?? {};
    if (typeof value === "string") return value;
    if (typeof value !== "number" || !STRING_INDICES.includes(form)) return undefined;
    return unlessDamaged(() => {
      const offset = this.unit.tableEntry("str_offsets", AT.str_offsets_base, value);
      return new ByteReader(this.unit.sections("str"), offset).string();
    });
  }

  block(name: number): Uint8Array | undefined {
    const value = this.attributes.get(name)?.value;
    return value instanceof Uint8Array ? value : undefined;
  }

  reference(name: number): Die | undefined {
    const { form, value } = this.attributes.get(name) ?? {};
    if (typeof value !== "number") return undefined;
    return this.unit.dieAt(form === FORM.ref_addr ? value : this.unit.offset + value);
  }
}

/** A compilation unit. Only its first entry is read until `tree` is asked for. */
export class Unit {
  readonly version: number;
  readonly root: Die;
  private readonly abbreviations: Map<number, Abbreviation>;
  private readonly dies = new Map<number, Die>();
  private complete = false;

  constructor(
    readonly sections: DebugSections,
    readonly offset: number,
    private readonly reader: ByteReader,
    private readonly all: readonly Unit[],
  ) {
    this.version = reader.u16();
    if (this.version < 2 || this.version > 5) throw new MalformedData("unknown version");
    if (this.version === 5) reader.skip(2);
    this.abbreviations = readAbbreviations(new ByteReader(sections("abbrev"), reader.u32()));
    if (this.version < 5) reader.skip(1);
    const root = this.readDie(undefined);
    if (!root) throw new MalformedData("empty unit");
    this.root = root.die;
  }

  get tree(): Die {
    if (!this.complete) {
      this.complete = true;
      unlessDamaged(() => this.readChildren(this.root, 0));
    }
    return this.root;
  }

  /** `offset` counts from the start of the section, and may lie in another unit. */
  dieAt(offset: number): Die | undefined {
    const unit = this.all[lastAtOrBefore(this.all, offset, (candidate) => candidate.offset)];
    return unit?.tree && unit.dies.get(offset);
  }

  indexedAddress(index: number): number {
    return this.tableEntry("addr", AT.addr_base, index);
  }

  /** A word from one of DWARF 5's index tables, whose start the unit gives in `baseAttribute`. */
  tableEntry(section: string, baseAttribute: number, index: number): number {
    const base = this.root.attributes.get(baseAttribute)?.value;
    return new ByteReader(this.sections(section), Number(base) + index * 4).u32();
  }

  private readChildren(parent: Die, depth: number): void {
    if (depth > MAX_NESTING) throw new MalformedData("nested too deeply");
    while (!this.reader.atEnd) {
      const child = this.readDie(parent);
      if (!child) return;
      parent.children.push(child.die);
      if (child.hasChildren) this.readChildren(child.die, depth + 1);
    }
  }

  private readDie(parent: Die | undefined): { die: Die; hasChildren: boolean } | undefined {
    const { reader } = this;
    const offset = reader.offset;
    const code = reader.uleb();
    if (code === 0) return undefined;
    const abbreviation = this.abbreviations.get(code);
    if (!abbreviation) throw new MalformedData("unknown abbreviation");
    const die = new Die(this, abbreviation.tag, parent);
    for (const { name, form: declared, constant } of abbreviation.attributes) {
      const form = declared === FORM.indirect ? reader.uleb() : declared;
      const value = form === FORM.implicit_const ? constant : readForm(reader, form, this.sections);
      die.attributes.set(name, { form, value });
    }
    this.dies.set(offset, die);
    return { die, hasChildren: abbreviation.hasChildren };
  }
}

/** Every unit that can be read. */
export function readUnits(sections: DebugSections): Unit[] {
  const units: Unit[] = [];
  const section = new ByteReader(sections("info"));
  unlessDamaged(() => {
    while (!section.atEnd) {
      const offset = section.offset;
      const record = readUnitRecord(section);
      unlessDamaged(() => units.push(new Unit(sections, offset, record, units)));
    }
  });
  return units;
}

function readAbbreviations(reader: ByteReader): Map<number, Abbreviation> {
  const table = new Map<number, Abbreviation>();
  for (let code = reader.uleb(); code !== 0; code = reader.atEnd ? 0 : reader.uleb()) {
    const tag = reader.uleb();
    const hasChildren = reader.u8() !== 0;
    const attributes = [];
    for (let name = reader.uleb(), form = reader.uleb(); name !== 0; name = reader.uleb(), form = reader.uleb()) {
      attributes.push({ name, form, constant: form === FORM.implicit_const ? reader.sleb() : 0 });
    }
    table.set(code, { tag, hasChildren, attributes });
  }
  return table;
}
