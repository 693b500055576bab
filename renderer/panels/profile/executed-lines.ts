import { type Extension, Prec, RangeSet, StateEffect, StateField } from "@codemirror/state";
import { GutterMarker, gutter } from "@codemirror/view";
import { create } from "zustand";
import { followStores } from "../../editor/follow-store";
import { call, currentStatus } from "../../frame";
import { statusStore } from "../../frame/status";
import "./profile.css";

export const useExecutedLines = create(() => ({ shown: true }));

class ExecutedMarker extends GutterMarker {
  override elementClass = "cm-executed";
}

const REFRESH_MS = 1000;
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

/** What the marks depend on. A large program takes a while to scan, so a run is looked at only now and then. */
function occasion(): string | null {
  const status = currentStatus();
  if (!status || !useExecutedLines.getState().shown) return null;
  return `${status.run} ${status.stops} ${status.running && Math.floor(Date.now() / REFRESH_MS)}`;
}

/** A green bar beside each line that has run by now. */
export function executedLines(file: string): Extension {
  let shownFor: string | null = null;
  const follow = followStores([statusStore, useExecutedLines], async (view) => {
    const now = occasion();
    if (now === shownFor) return;
    shownFor = now;
    const lines = now === null ? [] : await call("executedLines", { file }).catch(() => []);
    if (now === shownFor) view.dispatch({ effects: setLines.of(lines) });
  });
  const bars = gutter({ class: "cm-executed-gutter", markers: (view) => view.state.field(marks) });
  return [marks, follow, Prec.lowest(bars)];
}
