import type { IncludeReader } from "../source";

export type Architecture = "armv4t" | "armv5te";
export type Dialect = "gnu" | "armasm";

export interface AssembleOptions {
  readonly includes: IncludeReader;
  /** `armv4t` unless given. A GNU source may change it with `.arch` or `.cpu`. */
  readonly architecture?: Architecture;
  /** Detected from the text unless given. */
  readonly dialect?: Dialect;
  /** Whether GNU syntax passes through the C preprocessor. By default `.S` files do, and any file with `#include` or `#define`. */
  readonly preprocess?: boolean;
  /** Preprocessor macros in GNU syntax; global variables in armasm. */
  readonly defines?: Readonly<Record<string, string>>;
  /** Constants, as GNU's `--defsym` gives them. */
  readonly symbols?: Readonly<Record<string, number>>;
  /** Start in Thumb state. */
  readonly thumb?: boolean;
  /** Whether to describe the source's own lines in DWARF; on unless false. */
  readonly debug?: boolean;
  /** The folder that relative paths in the debug information start from. */
  readonly directory?: string;
}
