import { syntaxTree } from "@codemirror/language";
import type { Text as Content, EditorState } from "@codemirror/state";
import type { SourceSymbol } from "../../main/api/files";
import { call } from "../frame";
import { allDocuments, loadDocument } from "./documents";

const outlines = new WeakMap<Content, Promise<SourceSymbol[]>>();

/** What a file defines as it stands in the editor. */
export async function outlineOf(file: string): Promise<SourceSymbol[]> {
  const doc = (await loadDocument(file))?.view.state.doc;
  if (!doc) return [];
  const outline = outlines.get(doc) ?? call("symbols.outline", { file, text: doc.toString() });
  outlines.set(doc, outline);
  outline.catch(() => outlines.delete(doc));
  return outline;
}

/** The lab's symbols with this name or beginning, those of `file` first. Unsaved edits count. */
export async function findSymbols(file: string, name: string, exact: boolean): Promise<SourceSymbol[]> {
  const edited = [...new Set([file, ...allDocuments().flatMap((each) => (each.dirty ? each.path : []))])];
  const [saved, ...fresh] = await Promise.all([call("symbols.find", { name, exact }), ...edited.map(outlineOf)]);
  const start = name.toLowerCase();
  return [
    ...fresh.flat().filter((symbol) => (exact ? symbol.name === name : symbol.name.toLowerCase().startsWith(start))),
    ...saved.filter((symbol) => !edited.includes(symbol.file)),
  ];
}

export interface Word {
  readonly from: number;
  readonly to: number;
  readonly text: string;
}

/** The name or number at a position. In assembly a name may hold dots and dollars. */
export function wordAt(state: EditorState, position: number, assembly: boolean): Word | null {
  const line = state.doc.lineAt(position);
  for (const { index, 0: text } of line.text.matchAll(assembly ? /[\w.$]+/g : /\w+/g)) {
    const from = line.from + index;
    if (from <= position && position <= from + text.length) return { from, to: from + text.length, text };
  }
  return null;
}

export function inCommentOrString(state: EditorState, position: number): boolean {
  return /comment|string/i.test(syntaxTree(state).resolveInner(position, -1).name);
}
