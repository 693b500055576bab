import { loadProgram } from "../../../program/load";
import type { Program } from "../../../program/program";
import { objectOf, sourceOf } from "../../assembler/testing/sources";
import { type Layout, type LinkInput, type LinkOptions, link } from "..";

export const AT_BASE: Layout = { kind: "base", base: 0x30000000 };

export function script(text: string): Layout {
  return { kind: "script", source: sourceOf("lab.lds", text) };
}

export function scatter(text: string): Layout {
  return { kind: "scatter", source: sourceOf("lab.sct", text) };
}

/** Assembles sources, given by file name. */
export function objects(sources: Readonly<Record<string, string>>): LinkInput[] {
  return Object.entries(sources).map(([path, text]) => ({
    name: path.replace(/\.\w+$/, ".o"),
    bytes: objectOf(text, { path }),
  }));
}

/** The ELF file of a link that must have nothing to report. */
export function linkedFile(
  inputs: readonly LinkInput[],
  layout = AT_BASE,
  options: Partial<LinkOptions> = {},
): Uint8Array {
  const { elf, diagnostics } = link({ inputs, layout, ...options });
  if (elf && diagnostics.length === 0) return elf;
  throw new Error(diagnostics.map(({ message }) => message.en).join("\n"));
}

export function linked(inputs: readonly LinkInput[], layout = AT_BASE, options: Partial<LinkOptions> = {}): Program {
  return loadProgram({ name: "lab.elf", file: linkedFile(inputs, layout, options), base: 0, sourceRoots: [] });
}

/** Each diagnostic as `file:line: message`. */
export function complaints(
  inputs: readonly LinkInput[],
  layout = AT_BASE,
  options: Partial<LinkOptions> = {},
): string[] {
  return link({ inputs, layout, ...options }).diagnostics.map(
    ({ file, line, message }) => `${file}:${line}: ${message.en}`,
  );
}
