import { create } from "zustand";
import type { Listing } from "../../main/api/files";
import { useApp } from "./app-state";
import { call, onConnect, onEvent } from "./client";
import { ignoreDisconnection } from "./views";

const NOT_YET = { entries: [], truncated: false, loaded: false };

/** What the open lab holds. */
export const useListing = create<Listing & { loaded: boolean }>(() => NOT_YET);

/** Runs whenever the lab's files may have changed. Returns the function that stops it. */
export function onFilesChanged(listener: (namesChanged: boolean) => void): () => void {
  // Not every drive reports changes, so coming back to the window counts as one.
  const unsure = (): void => listener(true);
  const stops = [onEvent("files.changed", ({ listing }) => listener(listing)), onConnect(unsure)];
  addEventListener("focus", unsure);
  return () => {
    for (const stop of stops) stop();
    removeEventListener("focus", unsure);
  };
}

export async function refreshListing(): Promise<void> {
  const { lab } = useApp.getState();
  const listing = lab && (await call("files.list", {}).catch(ignoreDisconnection));
  if (listing && lab === useApp.getState().lab) useListing.setState({ ...listing, loaded: true });
}

export function followListing(): void {
  onFilesChanged((namesChanged) => namesChanged && void refreshListing());
  useApp.subscribe(({ lab }, before) => {
    if (lab === before.lab) return;
    useListing.setState(NOT_YET);
    void refreshListing();
  });
}
