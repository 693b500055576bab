import * as z from "zod";
import { FINDING_IDS, type FindingId, type FindingLevels } from "../../emulator/checks/findings";
import { nothing, type Text } from "./common";
import { request } from "./define";

export type { FindingId, FindingLevel, FindingLevels } from "../../emulator/checks/findings";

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

export const findingLevels = z.partialRecord(z.enum(FINDING_IDS), z.enum(["stop", "warn", "off"]));

export const checksViews = {
  /** Those up to the present that are not turned off, and the levels in force. */
  findings: request<{ findings: PlacedFinding[]; levels: FindingLevels }>()(nothing),
};
