import { AT, TAG } from "./constants";
import { isAssembly } from "./scopes";
import type { Die, Unit } from "./units";

const TAG_KEYWORDS: Readonly<Record<number, string>> = {
  [TAG.structure_type]: "struct ",
  [TAG.union_type]: "union ",
  [TAG.enumeration_type]: "enum ",
};
const NAMED_TAGS: readonly number[] = [TAG.variable, TAG.formal_parameter, TAG.subprogram, TAG.typedef];

/**
 * What a scope declares: variables, functions, typedefs, enumerators, and tags such as `struct node`.
 * An inlined copy leaves out what was optimised away, so its origin adds those.
 */
export function declarationsIn(scope: Die): Map<string, Die> {
  const found = new Map<string, Die>();
  const add = (die: Die): void => {
    const { name, tag } = die;
    const isKnown = tag in TAG_KEYWORDS || NAMED_TAGS.includes(tag) || tag === TAG.enumerator;
    const key = `${TAG_KEYWORDS[tag] ?? ""}${name}`;
    const earlier = found.get(key);
    if (name && isKnown && !die.attributes.has(AT.declaration) && (!earlier || (!hasPlace(earlier) && hasPlace(die))))
      found.set(key, die);
    // A block without code of its own belongs to the scope around it.
    const isPart = tag === TAG.lexical_block && scope.parent && !hasCode(die);
    if (tag === TAG.enumeration_type || isPart) die.children.forEach(add);
  };
  scope.children.forEach(add);
  for (const die of scope.reference(AT.abstract_origin)?.children ?? []) if (die.tag !== TAG.lexical_block) add(die);
  return found;
}

function hasCode({ attributes }: Die): boolean {
  return attributes.has(AT.low_pc) || attributes.has(AT.ranges);
}

function hasPlace(die: Die): boolean {
  return hasCode(die) || die.attributes.has(AT.location);
}

/** The names declared outside functions. */
export class GlobalNames {
  private readonly byUnit = new Map<Unit, Map<string, Die>>();

  constructor(private readonly units: readonly Unit[]) {}

  in(unit: Unit): Map<string, Die> {
    const names = this.byUnit.get(unit) ?? (isAssembly(unit) ? new Map() : declarationsIn(unit.tree));
    this.byUnit.set(unit, names);
    return names;
  }

  /** As seen from a unit: its own, then an external one, then another file's static one. */
  find(name: string, from?: Unit): Die | undefined {
    const own = from && this.in(from).get(name);
    if (own) return own;
    const all = this.units.flatMap((unit) => this.in(unit).get(name) ?? []);
    return all.find((die) => die.holderOf(AT.external) && hasPlace(die)) ?? all[0];
  }
}
