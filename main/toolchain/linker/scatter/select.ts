import { SHF, SHT } from "../../../program/elf";
import type { InputSection, Position } from "../model";
import { compareNames } from "../script/plan";
import { hasWildcard, matchesFileName, matchesWildcard } from "../wildcard";

/** One line of an execution region, as `init.o (Init, +FIRST)`. */
export interface Selector {
  readonly position: Position;
  readonly module: string;
  readonly names: readonly string[];
  readonly attributes: readonly string[];
  readonly place?: "FIRST" | "LAST";
}

/** In the order in which armlink puts them within a region. */
const KINDS = ["RO-CODE", "RO-DATA", "RW-CODE", "RW-DATA", "ZI"] as const;
type Kind = (typeof KINDS)[number];

export const ATTRIBUTES = new Map<string, readonly Kind[]>([
  ...KINDS.map((kind): [string, Kind[]] => [kind, [kind]]),
  ["CODE", ["RO-CODE"]],
  ["CONST", ["RO-DATA"]],
  ["RO", ["RO-CODE", "RO-DATA"]],
  ["TEXT", ["RO-CODE", "RO-DATA"]],
  ["RW", ["RW-CODE", "RW-DATA"]],
  ["DATA", ["RW-CODE", "RW-DATA"]],
  ["BSS", ["ZI"]],
  ["XO", []],
  ["ENTRY", []],
]);

export const REGION_TABLE = "Region$$Table";
/** What must run where it is loaded, since it does the copying. */
const ROOT_SECTIONS = /^(!!!|Region\$\$Table$)/;
const SPECIFICITY = { any: 0, wholeClass: 1, oneKind: 2, wildcardName: 3, entry: 4, exactName: 5 } as const;

export function kindOf({ type, flags }: InputSection): Kind {
  if (type === SHT.NOBITS) return "ZI";
  return `${flags & SHF.WRITE ? "RW" : "RO"}-${flags & SHF.EXECINSTR ? "CODE" : "DATA"}`;
}

export function isAny({ module }: Selector): boolean {
  return /^\.ANY\d*$/i.test(module);
}

/**
 * How closely a selector fits a section, or `undefined` if it does not. The closest fit wins: a section named
 * exactly, then the more definite module, then the more definite attribute. `.ANY` takes only what is left.
 */
export function closeness(selector: Selector, section: InputSection): number | undefined {
  const { name, archive } = section.file;
  const { module } = selector;
  if (!isAny(selector) && !matchesFileName(module, name) && !(archive && matchesFileName(module, archive)))
    return undefined;
  const fit = Math.max(
    ...selector.names.map((pattern) => nameFit(pattern, section)),
    ...selector.attributes.map((attribute) => attributeFit(attribute, section)),
  );
  if (fit <= SPECIFICITY.any) return undefined;
  if (isAny(selector)) return fit;
  const moduleFit = hasWildcard(module) ? Math.min(module.replace(/[*?]/g, "").length + 1, 98) : 99;
  return (fit === SPECIFICITY.exactName ? 1000 : 0) + moduleFit * 10 + fit;
}

function nameFit(pattern: string, { name }: InputSection): number {
  if (pattern.toLowerCase() === "inroot$$sections")
    return ROOT_SECTIONS.test(name) ? SPECIFICITY.exactName : SPECIFICITY.any;
  if (!matchesWildcard(pattern.toLowerCase(), name.toLowerCase())) return SPECIFICITY.any;
  return hasWildcard(pattern) ? SPECIFICITY.wildcardName : SPECIFICITY.exactName;
}

function attributeFit(attribute: string, section: InputSection): number {
  if (attribute === "ENTRY") {
    const hasEntry = section.file.symbols.some(({ name, place }) => name === "$entry" && place === section);
    return hasEntry ? SPECIFICITY.entry : SPECIFICITY.any;
  }
  const kinds = ATTRIBUTES.get(attribute) ?? [];
  if (!kinds.includes(kindOf(section))) return SPECIFICITY.any;
  return kinds.length === 1 ? SPECIFICITY.oneKind : SPECIFICITY.wholeClass;
}

/** By kind, then by name. Equal sections keep the order of the inputs. */
export function armlinkOrder(a: InputSection, b: InputSection): number {
  return KINDS.indexOf(kindOf(a)) - KINDS.indexOf(kindOf(b)) || compareNames(sortName(a), sortName(b));
}

/** GCC's `.text.main` stands where armcc's `.text` would. */
function sortName({ name }: InputSection): string {
  return /^\.(text|rodata|data|bss|ARM\.exidx)(?=\.)/.exec(name)?.[0] ?? (name === "COMMON" ? ".bss" : name);
}
