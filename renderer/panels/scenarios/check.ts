import { create } from "zustand";
import type { ScenarioResult } from "../../../main/api/course";
import { saveAll } from "../../editor/documents";
import { call, onEvent, showPanel } from "../../frame";
import { features } from "../../frame/feature";
import { useListing } from "../../frame/lab-files";

interface CheckState {
  readonly checking: boolean;
  readonly results: Readonly<Record<string, ScenarioResult | undefined>>;
}

const UNCHECKED: CheckState = { checking: false, results: {} };

export const useCheck = create<CheckState>(() => UNCHECKED);

export function isScenario(path: string): boolean {
  return /^scenarios\/[^/]+\.ya?ml$/i.test(path);
}

export function useHasScenarios(): boolean {
  return useListing(({ entries }) => entries.some(({ path }) => isScenario(path)));
}

export function forgetResults(): void {
  useCheck.setState(UNCHECKED);
}

/** Saves, builds and plays every scenario. The run in the debugger is left as it is. */
export async function check(): Promise<void> {
  if (useCheck.getState().checking || !(await saveAll())) return;
  for (const { beforeBuild } of features()) if (beforeBuild && !(await beforeBuild())) return;
  useCheck.setState({ checking: true, results: {} });
  showPanel("scenarios");
  const stop = onEvent("scenarios.result", (result) =>
    useCheck.setState(({ results }) => ({ results: { ...results, [result.file]: result } })),
  );
  try {
    if (!(await call("scenarios.check", {}))) showPanel("problems");
  } finally {
    stop();
    useCheck.setState({ checking: false });
  }
}
