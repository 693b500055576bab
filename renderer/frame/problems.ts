import { create } from "zustand";
import type { Diagnostic } from "../../main/api/common";

export const useProblemSources = create<Readonly<Record<string, readonly Diagnostic[]>>>(() => ({}));

/** Replaces one source's entries in the Problems panel and its marks in the editor. */
export function setProblems(source: string, problems: readonly Diagnostic[]): void {
  useProblemSources.setState({ [source]: problems });
}
