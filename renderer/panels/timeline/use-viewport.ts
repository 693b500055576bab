import { type RefObject, useMemo, useState } from "react";
import type { Waveforms } from "../../../main/api/inspect";
import { currentStatus } from "../../frame";
import { pan, type TimeWindow, zoom } from "./axis";

/** With no start it follows the present; with no span either it fits the whole run. */
export interface Wanted {
  readonly fromNs: number | null;
  readonly spanNs: number | null;
}

export interface Viewport {
  /** Around a time, or else the present. */
  zoomAt(factor: number, timeNs?: number): void;
  pan(share: number): void;
  reveal(timeNs: number): void;
  /** Stops the picture from moving with the run. */
  hold(): void;
  /** Keeps the picture from jumping when the present does. */
  stay(): void;
  follow(): void;
  fit(): void;
}

const WHOLE_RUN: Wanted = { fromNs: null, spanNs: null };

/** Which stretch of time the timeline shows. `shown` is the latest picture. */
export function useViewport(shown: RefObject<Waveforms | null>): [Wanted, Viewport] {
  const [wanted, setWanted] = useState(WHOLE_RUN);
  const viewport = useMemo((): Viewport => {
    const change = (next: (window: TimeWindow, data: Waveforms, old: Wanted) => Wanted): void =>
      setWanted((old) => {
        const data = shown.current;
        return data ? next({ fromNs: old.fromNs ?? data.fromNs, spanNs: old.spanNs ?? data.spanNs }, data, old) : old;
      });
    const shareOf = ({ fromNs, spanNs }: TimeWindow, timeNs: number): number => (timeNs - fromNs) / spanNs;
    const inView = (share: number): boolean => share >= 0 && share <= 1;
    return {
      zoomAt: (factor, timeNs) =>
        change((window, { nowNs }, old) => {
          const share = shareOf(window, timeNs ?? nowNs);
          const next = zoom(window, factor, inView(share) ? share : 0.5);
          return old.fromNs === null && currentStatus()?.running ? { ...next, fromNs: null } : next;
        }),
      pan: (share) => change((window, { endNs }) => pan(window, share, endNs)),
      reveal: (timeNs) =>
        change((window, _, old) =>
          inView(shareOf(window, timeNs)) ? old : { ...window, fromNs: Math.max(0, timeNs - window.spanNs / 2) },
        ),
      hold: () => change((window) => window),
      stay: () => change((window, _, old) => (old.spanNs === null ? old : window)),
      follow: () => change(({ spanNs }) => ({ fromNs: null, spanNs })),
      fit: () => setWanted(WHOLE_RUN),
    };
  }, [shown]);
  return [wanted, viewport];
}
