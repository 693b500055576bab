import { SHF, SHT } from "../../../program/elf";
import { type InputFile, type InputSection, isLoaded, newInput, type OutputSection } from "../model";
import { NOWHERE } from "../report";
import { addOrphan, type Plan, type PlannedSection, plannedSections, planSection } from "./plan";

/** What GNU ld compares when it looks for a section like an orphan. */
const TRAIT = { allocated: 1, contents: 2, readOnly: 4, code: 8 } as const;
const ALL_TRAITS = 15;

type Family = ".text" | ".rodata" | ".data" | ".bss" | "note";

const FAMILY_TRAITS: Readonly<Record<string, number>> = {
  ".text": TRAIT.allocated | TRAIT.contents | TRAIT.readOnly | TRAIT.code,
  ".rodata": TRAIT.allocated | TRAIT.contents | TRAIT.readOnly,
  ".data": TRAIT.allocated | TRAIT.contents,
  ".bss": TRAIT.allocated,
};

/**
 * Places the sections that a script does not mention where GNU ld would: in the output section of the same name,
 * or else in a new one after the section that is most like it.
 */
export class Orphans {
  /** For each family, the section that its orphans follow, and the latest of them. */
  private readonly anchors = new Map<Family, PlannedSection>();
  private readonly latest = new Map<Family, PlannedSection>();

  private readonly byName = new Map<string, PlannedSection[]>();

  constructor(private readonly plan: Plan) {
    for (const planned of plannedSections(plan)) this.register(planned);
  }

  /** ld adds empty sections of its own, first and after the first object with relocations. Orphans line up behind them. */
  placeAll(files: readonly InputFile[]): void {
    const own = (name: string, flags: number): void =>
      this.place(
        newInput(
          { name: "", sections: [], symbols: [] },
          { name, type: SHT.NULL, flags: SHF.ALLOC | flags, alignment: 1 },
        ),
      );
    const host = files.find((file) => file.sections.some((section) => section.relocations.length > 0));
    own(".v4_bx", SHF.EXECINSTR);
    for (const file of files) {
      for (const section of file.sections) if (!section.dropped && !section.output) this.place(section);
      if (file !== host) continue;
      own(".iplt", SHF.EXECINSTR);
      own(".igot.plt", SHF.WRITE);
    }
  }

  private place(section: InputSection): void {
    const home = section.name === "COMMON" ? this.commonHome() : this.namesake(section);
    if (home) addOrphan(home, section);
    else if (isLoaded(section)) addOrphan(this.insert(section), section);
  }

  private named(name: string): PlannedSection[] {
    return this.byName.get(name) ?? [];
  }

  private register(planned: PlannedSection): PlannedSection {
    this.byName.set(planned.rule.name, [...this.named(planned.rule.name), planned]);
    return planned;
  }

  private commonHome(): PlannedSection {
    const [existing] = this.named(".bss");
    const home = existing ?? planSection({ kind: "section", position: NOWHERE, name: ".bss", commands: [] });
    if (!existing) this.plan.push(this.register(home));
    return home;
  }

  private namesake(section: InputSection): PlannedSection | undefined {
    const wanted = traitsOf(section);
    const candidates = this.named(section.name);
    const isAlike = ({ output }: PlannedSection): boolean =>
      ((traitsOf(output) ^ wanted) & (TRAIT.allocated | (isLoaded(section) ? TRAIT.contents : 0))) === 0;
    return (
      candidates.find(isAlike) ?? candidates.find(({ output }) => output.inputs.length === 0 && output.flags === 0)
    );
  }

  private insert(section: InputSection): PlannedSection {
    const family = familyOf(section);
    const anchor = this.anchors.get(family) ?? this.named(family)[0] ?? this.mostLike(section, family);
    const { region, loadRegion } = anchor?.rule ?? {};
    const position = anchor?.rule.position ?? NOWHERE;
    const planned = planSection({ kind: "section", position, name: section.name, commands: [], region, loadRegion });
    const previous = this.latest.get(family);
    this.plan.splice(previous ? this.plan.lastIndexOf(previous) + 1 : this.indexAfter(anchor), 0, planned);
    this.latest.set(family, planned);
    return this.register(planned);
  }

  private mostLike(section: InputSection, family: Family): PlannedSection | undefined {
    const wanted = traitsOf(section);
    const all = plannedSections(this.plan);
    const sameType = all.filter(({ output }) => (typeOf(output) ?? section.type) === section.type);
    const last = (candidates: PlannedSection[], mask: number): PlannedSection | undefined =>
      candidates.filter((candidate) => ((plannedTraits(candidate) ^ wanted) & mask) === 0).at(-1);
    const exact = last(sameType, ALL_TRAITS);
    if (exact) this.anchors.set(family, exact);
    const loose = looseTraits(wanted);
    return exact ?? last(sameType, loose) ?? last(all, ALL_TRAITS) ?? last(all, loose);
  }

  /**
   * Symbols after a section are taken to mark its end, so an orphan goes after them. But an assignment to `.`
   * is taken to prepare the next section, so it goes before that.
   */
  private indexAfter(anchor: PlannedSection | undefined): number {
    let firstMove: number | undefined;
    let setsStart = !anchor;
    for (let index = anchor ? this.plan.indexOf(anchor) + 1 : 0; index < this.plan.length; index++) {
      const item = this.plan[index];
      if (item.kind === "section") {
        return item.output.inputs.length === 0 || isLoaded(item.output) ? (firstMove ?? index) : index;
      }
      if (item.kind !== "assignment" || item.name !== ".") continue;
      if (!setsStart) firstMove ??= index;
      setsStart = false;
    }
    return this.plan.length;
  }
}

function familyOf({ type, flags }: InputSection): Family {
  if (type === SHT.NOTE) return "note";
  if (type === SHT.NOBITS) return ".bss";
  if (flags & SHF.WRITE) return ".data";
  return flags & SHF.EXECINSTR ? ".text" : ".rodata";
}

/** While orphans are placed, a section has the type of the first thing in it. */
function typeOf({ inputs: [first] }: OutputSection): number | undefined {
  if (!first) return undefined;
  return first.name === "COMMON" ? SHT.NULL : first.type;
}

function traitsOf({ type, flags }: { type: number; flags: number }): number {
  return (
    (flags & SHF.ALLOC ? TRAIT.allocated : 0) |
    (type === SHT.NOBITS ? 0 : TRAIT.contents) |
    (flags & SHF.WRITE ? 0 : TRAIT.readOnly) |
    (flags & SHF.EXECINSTR ? TRAIT.code : 0)
  );
}

/** A section with nothing in it is judged by its name. */
function plannedTraits({ output, steps }: PlannedSection): number {
  return steps.length > 0 ? traitsOf(output) : (FAMILY_TRAITS[output.name] ?? 0);
}

/** What must agree when no section agrees in everything: constants follow code, data follows both, zeros follow anything. */
function looseTraits(traits: number): number {
  const stored = TRAIT.allocated | TRAIT.contents;
  if (traits & TRAIT.code) return stored | TRAIT.code;
  if (traits & TRAIT.readOnly) return stored | TRAIT.readOnly;
  return traits & TRAIT.contents ? stored : TRAIT.allocated;
}
