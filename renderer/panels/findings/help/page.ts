import type { FindingId } from "../../../../main/api/checks";
import type { Text } from "../../../frame";

export interface HelpPage {
  readonly title: Text;
  /** What the hardware does, and how that shows. */
  readonly why: Text;
  readonly mend: Text;
  readonly example?: string;
}

export type HelpPages = Partial<Record<FindingId, HelpPage>>;
