import type { Extension } from "@codemirror/state";
import { type EditorView, ViewPlugin } from "@codemirror/view";

interface Store {
  subscribe(listener: () => void): () => void;
}

/** Calls `apply` once an editor exists and after each change of the stores, never in the middle of an editor update. */
export function followStores(stores: readonly Store[], apply: (view: EditorView) => void): Extension {
  return ViewPlugin.define((view) => {
    let [pending, destroyed] = [false, false];
    const schedule = (): void => {
      if (pending) return;
      pending = true;
      queueMicrotask(() => {
        pending = false;
        if (!destroyed) apply(view);
      });
    };
    const stops = stores.map((store) => store.subscribe(schedule));
    schedule();
    return {
      destroy() {
        destroyed = true;
        for (const stop of stops) stop();
      },
    };
  });
}
