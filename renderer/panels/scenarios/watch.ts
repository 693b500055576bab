import { useEffect } from "react";
import { create } from "zustand";
import type { ScenarioEntry } from "../../../main/api/course";
import { call, setProblems } from "../../frame";
import { onFilesChanged } from "../../frame/lab-files";
import { forgetResults, noteChangedFiles } from "./check";

export const useEntries = create<{ entries: readonly ScenarioEntry[] }>(() => ({ entries: [] }));

/** Keeps the list of scenarios, and shows what is wrong with their files among the problems. */
export function ScenarioWatcher(): null {
  useEffect(() => {
    let open = true;
    const show = (entries: readonly ScenarioEntry[]): void => {
      useEntries.setState({ entries });
      const broken = entries.flatMap(({ file, problem }) =>
        problem ? [{ severity: "error", file, column: 0, ...problem } as const] : [],
      );
      setProblems("scenarios", broken);
    };
    const list = (): void => {
      // What cannot be had just now is asked for again at the next change.
      Promise.all([call("scenarios.list", {}), noteChangedFiles()]).then(
        ([entries]) => open && show(entries),
        () => {},
      );
    };
    list();
    const stop = onFilesChanged(list);
    return () => {
      open = false;
      stop();
      show([]);
      forgetResults();
    };
  }, []);
  return null;
}
