import * as z from "zod";
import { name, nothing } from "../common";
import { request } from "../define";

export interface TrackInfo {
  readonly name: string;
  /** False if it has never changed. */
  readonly active: boolean;
  /** Shown until the user chooses. */
  readonly suggested: boolean;
}

/** Lasts until the next one. `busy`: more changes than pixels. `forgotten`: older than the log reaches. */
export type Stretch = { readonly fromNs: number } & (
  | { readonly kind: "level"; readonly value: number; readonly label: string | null }
  | { readonly kind: "busy" | "forgotten" }
);

export interface Waveform {
  readonly name: string;
  readonly stretches: readonly Stretch[];
}

export interface Waveforms {
  readonly fromNs: number;
  readonly spanNs: number;
  readonly nowNs: number;
  readonly endNs: number;
  readonly tracks: readonly Waveform[];
}

export interface Spread {
  readonly least: number;
  readonly mean: number;
  readonly most: number;
  /** When the longest began. */
  readonly mostAtNs: number;
}

/** In nanoseconds. Latency is from the request to the vector, duration from there to the return. */
export interface SourceTiming {
  readonly source: string;
  readonly count: number;
  readonly latency: Spread | null;
  readonly duration: Spread | null;
}

const time = z.number().min(0).max(1e15);

export const timelineViews = {
  tracks: request<TrackInfo[]>()(nothing),
  waveforms: request<Waveforms>()(
    z.object({
      tracks: z.array(name).max(64),
      /** `null` keeps the present in view. */
      fromNs: time.nullable(),
      /** `null` fits the whole run. */
      spanNs: time.min(1).nullable(),
      /** The end of the run, after going back. */
      endNs: time.default(0),
      columns: z.int().min(1).max(8192),
    }),
    "moving",
  ),
  /** The nearest change of a track after or before a time. */
  nextEdge: request<number | null>()(z.object({ track: name, timeNs: time, direction: z.literal([1, -1]) })),
  sourceTimings: request<SourceTiming[]>()(nothing),
  /** The run up to the present as a Value Change Dump. */
  vcd: request<string>()(z.object({ tracks: z.array(name).max(1000).optional() })),
};
