import { ARMASM_DIRECTIVES } from "./armasm";
import { AREA_ATTRIBUTES } from "./armasm/areas";
import { BUILT_INS } from "./armasm/built-ins";
import { BINARY } from "./armasm/operators";
import { NAME_OPERATORS, UNARY } from "./armasm/unary";
import { GNU_DIRECTIVES } from "./gnu";
import { ARM_FORMS, THUMB_FORMS } from "./instructions";
import { CONDITIONS } from "./instructions/mnemonic";
import { COPROCESSOR_REGISTERS, COPROCESSORS, REGISTERS } from "./instructions/registers";
import type { Architecture } from "./options";
import { PREPROCESSOR_DIRECTIVES } from "./preprocessor";

export interface Instruction {
  readonly name: string;
  /** Each goes before or after the condition: `ldrbeq` or `ldreqb`. */
  readonly suffixes: readonly string[];
  readonly conditional: boolean;
  readonly inThumb: boolean;
  readonly since: Architecture;
}

/** The words that the assembler accepts, as plain data for an editor. */
export interface Vocabulary {
  readonly instructions: readonly Instruction[];
  readonly conditions: readonly string[];
  readonly registers: readonly string[];
  readonly coprocessorNames: readonly string[];
  readonly gnuDirectives: readonly string[];
  readonly preprocessorDirectives: readonly string[];
  readonly armasmDirectives: readonly string[];
  /** Area attributes, `:OPERATORS:` and `{BUILT_INS}`. */
  readonly armasmKeywords: readonly string[];
}

export const VOCABULARY: Vocabulary = {
  instructions: Object.entries(ARM_FORMS).map(([name, form]) => ({
    name,
    suffixes: (form.suffixes ?? []).filter((suffix) => suffix !== ""),
    conditional: !form.unconditional,
    inThumb: name in THUMB_FORMS,
    since: form.since ?? "armv4t",
  })),
  conditions: Object.keys(CONDITIONS),
  registers: [...REGISTERS.keys(), "cpsr", "spsr"],
  coprocessorNames: [...COPROCESSORS.keys(), ...COPROCESSOR_REGISTERS.keys()],
  gnuDirectives: GNU_DIRECTIVES,
  preprocessorDirectives: PREPROCESSOR_DIRECTIVES,
  armasmDirectives: ARMASM_DIRECTIVES,
  armasmKeywords: [
    ...AREA_ATTRIBUTES,
    ...[...BINARY.keys(), ...UNARY.keys(), ...NAME_OPERATORS].filter((name) => name.startsWith(":")),
    ...[...BUILT_INS.keys()].map((name) => `{${name}}`),
  ],
};
