import { useState } from "react";
import type { AtStop } from "../../../main/api/inspect";
import { useStatus } from "../../frame";

interface Seen<Data> {
  readonly run: number | null;
  readonly latest: Data | null;
  readonly before: Data | null;
}

/** The view's answer at the stop before this one, to mark what has changed since. */
export function useAtPreviousStop<Data extends AtStop>(data: Data | null): Data | null {
  const run = useStatus((status) => status.run);
  const [seen, setSeen] = useState<Seen<Data>>({ run, latest: null, before: null });
  if (seen.run !== run) setSeen({ run, latest: null, before: null });
  else if (data && data.stoppedAt !== null && data !== seen.latest) {
    const sameStop = seen.latest?.stoppedAt === data.stoppedAt;
    setSeen({ run, latest: data, before: sameStop ? seen.before : seen.latest });
  }
  return data?.stoppedAt === null ? null : seen.before;
}
