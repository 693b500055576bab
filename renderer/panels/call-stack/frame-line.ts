import { type Extension, StateEffect, StateField } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";
import { followStores } from "../../editor/follow-store";
import { useSelectedFrame } from "./selection";

const setLine = StateEffect.define<number | null>();
const mark = Decoration.line({ class: "call-stack-line" });

const markedLine = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, changes, newDoc }) {
    const line = effects.find((effect) => effect.is(setLine))?.value;
    if (line === undefined) return marks.map(changes);
    return line && line <= newDoc.lines ? Decoration.set(mark.range(newDoc.line(line).from)) : Decoration.none;
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** Marks the line of the caller that is chosen in the call stack. */
export function frameLine(file: string): Extension {
  const apply = (view: EditorView): void => {
    const { location } = useSelectedFrame.getState();
    view.dispatch({ effects: setLine.of(location?.file === file ? location.line : null) });
  };
  return [markedLine, followStores([useSelectedFrame], apply)];
}
