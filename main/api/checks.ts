import type { FindingId } from "../../emulator/checks/findings";
import type { Text } from "./common";

/** A finding with its place in the sources. */
export interface PlacedFinding<Message = Text> {
  readonly id: FindingId;
  readonly timeNs: number;
  readonly pc: number;
  readonly file: string | null;
  readonly line: number | null;
  readonly message: Message;
  readonly count: number;
}

export const checksViews = {};
