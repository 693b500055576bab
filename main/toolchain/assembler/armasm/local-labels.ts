import type { Assembly } from "../core/assembly";
import { AsmSymbol } from "../core/symbols";

/** The macro expansions that a line is inside, from the outermost. */
export type Nesting = readonly object[];

interface Use {
  readonly symbol: AsmSymbol;
  sees(nesting: Nesting): boolean;
}

/** Numbered labels and `%B1`, `%F1`. Their scope is the AREA, or from one ROUT to the next. */
export class LocalLabels {
  private defined = new Map<number, { symbol: AsmSymbol; nesting: Nesting }[]>();
  private awaited = new Map<number, Use[]>();

  constructor(private readonly assembly: Assembly) {}

  beginScope(): void {
    this.defined = new Map();
    this.awaited = new Map();
  }

  define(number: number, nesting: Nesting): void {
    const { assembly } = this;
    append(this.defined, number, { symbol: assembly.placeHere(new AsmSymbol(String(number), true)), nesting });
    const uses = this.awaited.get(number) ?? [];
    assembly.budget.spend(uses.length, 0);
    for (const use of uses) if (use.sees(nesting)) assembly.placeHere(use.symbol);
    this.awaited.set(
      number,
      uses.filter(({ symbol }) => !symbol.defined),
    );
  }

  /** `%{F|B}{A|T}number`. With no direction it looks back, then on; with no level, in this macro and those around it. */
  find(written: string, nesting: Nesting): AsmSymbol {
    const [, direction, level, digits] = /^%([FB]?)([AT]?)(\d+)/.exec(written.toUpperCase()) ?? [];
    const number = Number(digits);
    const sees = (other: Nesting): boolean =>
      level === "A" || (level === "T" ? other.at(-1) === nesting.at(-1) : other.at(-1) === nesting[other.length - 1]);
    const earlier = direction === "F" ? [] : (this.defined.get(number) ?? []);
    for (let index = earlier.length - 1; index >= 0; index--) {
      this.assembly.budget.spend(1, 0);
      if (sees(earlier[index].nesting)) return earlier[index].symbol;
    }
    const symbol = new AsmSymbol(written, true);
    if (direction !== "B") append(this.awaited, number, { symbol, sees });
    return symbol;
  }
}

function append<Item>(lists: Map<number, Item[]>, key: number, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}
