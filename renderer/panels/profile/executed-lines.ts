import { type Extension, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { type EditorView, GutterMarker, gutter, ViewPlugin } from "@codemirror/view";
import { create } from "zustand";
import { subscribeView } from "../../frame";
import "./profile.css";

export const useExecutedLines = create(() => ({ shown: true }));

class ExecutedMarker extends GutterMarker {
  override elementClass = "cm-executed";
}

const MARKER = new ExecutedMarker();
const setLines = StateEffect.define<readonly number[]>();

const marks = StateField.define<RangeSet<GutterMarker>>({
  create: () => RangeSet.empty,
  update(old, { effects, changes, newDoc }) {
    const lines = effects.find((effect) => effect.is(setLines))?.value as readonly number[] | undefined;
    if (!lines) return old.map(changes);
    return RangeSet.of(
      lines.filter((line) => line >= 1 && line <= newDoc.lines).map((line) => MARKER.range(newDoc.line(line).from)),
    );
  },
});

/** A green bar beside each line that has run by now. */
export function executedLines(file: string): Extension {
  const follow = ViewPlugin.define((view: EditorView) => {
    let stopView = (): void => {};
    const show = (lines: readonly number[] | null): void => view.dispatch({ effects: setLines.of(lines ?? []) });
    const watch = (shown: boolean): void => {
      stopView();
      stopView = shown ? subscribeView("executedLines", { file }, show) : () => {};
    };
    watch(useExecutedLines.getState().shown);
    const stopSetting = useExecutedLines.subscribe(({ shown }) => {
      show(null);
      watch(shown);
    });
    return {
      destroy(): void {
        stopSetting();
        stopView();
      },
    };
  });
  return [marks, follow, gutter({ class: "cm-executed-gutter", markers: (view) => view.state.field(marks) })];
}
