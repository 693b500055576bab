import type { Plan } from "../plan";

export type LinkerSettings = Pick<Plan, "base" | "dataBase" | "first" | "entry"> & { readonly scatter?: string };

export function parseAddress(word: string | undefined): number | undefined {
  return word !== undefined && /^(0x[0-9a-f]{1,8}|\d{1,10})$/i.test(word) ? Number(word) >>> 0 : undefined;
}

/** Reads armlink's options as ADS stores them (`-ro-base#0x0`) or as they are typed (`--ro_base=0x0`). */
export function readArmlinkOptions(options: string): LinkerSettings {
  const value = (name: string, pattern = '[^\\s"]+'): string | undefined =>
    new RegExp(`-${name}[#= ] *"?(${pattern})`, "i").exec(options)?.[1];
  const entry = value("entry");
  return {
    base: parseAddress(value("ro(?:[-_]base)?")),
    dataBase: parseAddress(value("rw(?:[-_]base)?")),
    first: value("first", '[^\\s"(]+(?: *\\([^)\\n]*\\))?')?.replace(/ /g, ""),
    entry: parseAddress(entry) ?? entry,
    scatter: value("scatter", '[^"\\n]+?\\.\\w+(?=["\\s]|$)'),
  };
}
