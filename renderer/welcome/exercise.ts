import type { LabInfo } from "../../main/api/workspace";
import { loadDocument } from "../editor/documents";
import { openFile, showPanel, useCursor } from "../frame";
import { refreshListing, useListing } from "../frame/lab-files";
import { hasHandout } from "../panels/handout/handout-file";

const GAP = /\bTODO \d/;

/** The first time that an exercise opens, it shows its first gap with the handout beside it. */
export async function greetExercise({ firstFile, remembered }: LabInfo): Promise<void> {
  if (firstFile === null || Object.keys(remembered).length > 0) return;
  const document = await loadDocument(firstFile);
  const gap = document?.text.search(GAP) ?? -1;
  if (!document || gap < 0) return;
  await refreshListing();
  // Another file may have been asked for by name.
  if (useCursor.getState().file !== firstFile) return;
  if (hasHandout(useListing.getState().entries)) showPanel("handout");
  openFile(firstFile, document.view.state.doc.lineAt(gap).number);
}
