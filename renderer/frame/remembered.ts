import { useCallback } from "react";
import { create } from "zustand";
import type { Input } from "../../main/api/contract";
import { useApp } from "./app-state";
import { call, onConnect } from "./client";

const SAVE_DELAY_MS = 250;

const useValues = create<Readonly<Record<string, unknown>>>(() => ({}));
const unsaved = new Set<string>();
let timer: ReturnType<typeof setTimeout> | undefined;

/** What was stored for the open lab under a key, in this window or an earlier one. */
export function recall<Value>(key: string, initial: Value): Value {
  return (useValues.getState()[key] as Value | undefined) ?? initial;
}

/** The value must be JSON. */
export function remember(key: string, value: unknown): void {
  if (JSON.stringify(value) === JSON.stringify(useValues.getState()[key])) return;
  useValues.setState({ [key]: value });
  unsaved.add(key);
  timer ??= setTimeout(saveRemembered, SAVE_DELAY_MS);
}

/** Like `useState`, but kept for each lab across restarts, and shared by all who use the key. */
export function useRemembered<Value>(key: string, initial: Value): [Value, (value: Value) => void] {
  const value = useValues((values) => values[key] as Value | undefined);
  return [value ?? initial, useCallback((next: Value) => remember(key, next), [key])];
}

export function saveRemembered(): void {
  clearTimeout(timer);
  timer = undefined;
  const root = useApp.getState().lab?.root;
  if (!root) return;
  for (const key of [...unsaved]) {
    const value: Input<"lab.remember">["value"] = JSON.parse(JSON.stringify(recall(key, null)));
    unsaved.delete(key);
    call("lab.remember", { root, key, value }).catch(() => unsaved.add(key));
  }
}

export function followRemembered(): void {
  onConnect(saveRemembered);
  addEventListener("pagehide", saveRemembered);
  useApp.subscribe(({ lab }, before) => {
    if (lab === before.lab) return;
    unsaved.clear();
    useValues.setState(lab?.remembered ?? {}, true);
  });
}
