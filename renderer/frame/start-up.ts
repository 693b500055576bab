import { type ComponentType, lazy } from "react";
import { create } from "zustand";
import { afterFrame } from "./after-frame";

/** False until the first screen has been drawn. Its editor comes before the panels and the first build. */
export const useStarted = create<boolean>(() => false);

export const started = new Promise<void>((resolve) => useStarted.subscribe(() => resolve()));

/** Call when the first screen is in the page. */
export async function finishStarting(): Promise<void> {
  if (useStarted.getState()) return;
  // The launch benchmark reads this mark.
  requestAnimationFrame(() => setTimeout(() => performance.mark("first-screen")));
  await afterFrame();
  useStarted.setState(true);
}

/** For a panel that brings a large library. It is fetched unasked, so that it is there even if the connection drops. */
export function loadedLater(load: () => Promise<ComponentType>): ComponentType {
  const loading = started.then(load);
  return lazy(async () => ({ default: await loading }));
}
