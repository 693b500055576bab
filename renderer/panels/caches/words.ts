import type { CacheOverview, LineState } from "../../../main/api/inspect";
import { type Text, text } from "../../frame";

export const STATES: Readonly<Record<LineState, Text>> = {
  clean: text("Clean", "干净"),
  dirty: text("Dirty", "脏"),
  stale: text("Stale", "过时"),
};

/** The ARM920T's manual calls its few wide sets segments. */
export function setName({ sets, ways }: CacheOverview, set: number): Text {
  return ways > sets ? text(`Segment ${set}`, `段 ${set}`) : text(`Set ${set}`, `组 ${set}`);
}
