import { lastAtOrBefore } from "../search";
import { AT, C_LANGUAGES, LANG_MIPS_ASSEMBLER, TAG } from "./constants";
import { type AddressRange, rangesOf } from "./lists";
import type { Die, Unit } from "./units";

interface FunctionRange extends AddressRange {
  readonly die: Die;
}

export function isAssembly(unit: Unit): boolean {
  return unit.root.number(AT.language) === LANG_MIPS_ASSEMBLER;
}

export function isC(unit: Unit): boolean {
  return C_LANGUAGES.includes(unit.root.number(AT.language) ?? 0);
}

/** The compiled functions of a program, and the blocks and inlined calls within them. */
export class Scopes {
  private readonly functions: FunctionRange[] = [];

  /** `isLinked` tells real code from what the linker dropped, which is left with address 0. */
  constructor(units: readonly Unit[], isLinked: (range: AddressRange) => boolean) {
    for (const unit of units.filter((candidate) => !isAssembly(candidate))) {
      for (const die of unit.tree.children.filter((child) => child.tag === TAG.subprogram)) {
        for (const range of rangesOf(die).filter((each) => isLinked(each))) this.functions.push({ ...range, die });
      }
    }
    this.functions.sort((a, b) => a.start - b.start);
  }

  functionAt(address: number): FunctionRange | undefined {
    const found = this.functions[lastAtOrBefore(this.functions, address, ({ start }) => start)];
    return found && address < found.end ? found : undefined;
  }

  /** From the function inwards. */
  at(address: number): Die[] {
    const chain: Die[] = [];
    for (let scope = this.functionAt(address)?.die; scope; scope = childAt(scope, address)) chain.push(scope);
    return chain;
  }
}

function childAt(scope: Die, address: number): Die | undefined {
  return scope.children.find((child) => {
    if (child.tag !== TAG.lexical_block && child.tag !== TAG.inlined_subroutine) return false;
    const ranges = rangesOf(child);
    if (ranges.length === 0) return childAt(child, address) !== undefined;
    return ranges.some(({ start, end }) => address >= start && address < end);
  });
}
