import type { StopReason } from "../../api/session";

/**
 * Work that may take any time, cut into short pieces so that pause always answers. It yields true after a
 * piece, and false when it is ahead of the host's clock and has to wait.
 */
export type Activity<Result = StopReason> = Generator<boolean, Result, void>;

/** The most cycles run in one piece: a few milliseconds for the interpreter. */
export const SLICE_CYCLES = 200_000;
/** The most single steps in one piece. */
export const SLICE_STEPS = 500;

/** Does all of an activity that needs no pacing. */
export function finish<Result>(activity: Activity<Result>): Result {
  for (;;) {
    const piece = activity.next();
    if (piece.done) return piece.value;
  }
}
