import { type ComponentType, lazy } from "react";
import { create } from "zustand";

/** False until the first screen has been drawn. Its editor comes before the panels and the first build. */
export const useStarted = create<boolean>(() => false);

export const started = new Promise<void>((resolve) => useStarted.subscribe(() => resolve()));

/** A window that is not in sight draws no frames. */
const LONGEST_FRAME_MS = 200;

/** Call when the first screen is in the page. */
export function finishStarting(): void {
  if (useStarted.getState()) return;
  const finish = (): void => useStarted.setState(true);
  const drawn = (): void => {
    // The launch benchmark reads this.
    performance.mark("first-screen");
    finish();
  };
  requestAnimationFrame(() => setTimeout(drawn));
  setTimeout(finish, LONGEST_FRAME_MS);
}

/** For a panel that brings a large library. It is fetched unasked, so that it is there even if the connection drops. */
export function loadedLater(load: () => Promise<ComponentType>): ComponentType {
  const loading = started.then(load);
  return lazy(async () => ({ default: await loading }));
}
