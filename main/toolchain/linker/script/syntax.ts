import type { Expression } from "../expression";
import type { Position } from "../model";

export interface Assignment {
  readonly kind: "assignment";
  readonly position: Position;
  /** A symbol, or `.` for the location counter. */
  readonly name: string;
  readonly value: Expression;
  readonly provide: boolean;
}

export interface Assertion {
  readonly kind: "assertion";
  readonly position: Position;
  readonly condition: Expression;
  readonly message: string;
}

export type SortKey = "name" | "alignment" | "priority";

export interface SectionPattern {
  readonly name: string;
  readonly excludedFiles: readonly string[];
  readonly sort: readonly SortKey[];
}

/** `file(sections)`, or a file alone for all of its sections. */
export interface InputRule {
  readonly kind: "inputs";
  readonly position: Position;
  readonly file: SectionPattern;
  readonly sections: readonly SectionPattern[];
  readonly keep: boolean;
  readonly withFlags: number;
  readonly withoutFlags: number;
}

export type SectionCommand =
  | Assignment
  | Assertion
  | InputRule
  | { readonly kind: "data"; readonly size: number; readonly value: Expression }
  | { readonly kind: "fill"; readonly fill: Fill };

/** A plain hexadecimal number fills with as many bytes as it is written with; anything else with four. */
export type Fill = Expression | Uint8Array;

export interface SectionRule {
  readonly kind: "section";
  readonly position: Position;
  readonly name: string;
  readonly commands: SectionCommand[];
  address?: Expression;
  /** NOLOAD, COPY and so on. */
  type?: string;
  loadAddress?: Expression;
  alignment?: Expression;
  inputAlignment?: Expression;
  constraint?: string;
  region?: string;
  loadRegion?: string;
  fill?: Fill;
  overlay?: boolean;
}

export interface RegionRule {
  readonly position: Position;
  readonly name: string;
  readonly attributes: string;
  readonly origin: Expression;
  readonly length: Expression;
}

export type Statement = Assignment | Assertion | SectionRule;

export interface Script {
  readonly statements: Statement[];
  readonly regions: RegionRule[];
  readonly regionAliases: Map<string, string>;
  /** From INPUT, GROUP and STARTUP. */
  readonly files: { readonly name: string; readonly position: Position }[];
  readonly externs: string[];
  entry?: string;
}

export const DISCARD = "/DISCARD/";
