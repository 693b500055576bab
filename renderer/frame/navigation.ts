import { useEffect, useRef } from "react";
import { create } from "zustand";

export interface OpenOptions {
  readonly column?: number;
  /** False leaves the keyboard where it is. */
  readonly focus?: boolean;
}

/** What the dock does for the rest of the IDE. */
export interface Navigator {
  showPanel(id: string, keepInSight?: string): void;
  openFile(file: string, line?: number, options?: OpenOptions): void;
  /** Closes a file's tab without asking. */
  removeFile(file: string): void;
}

let navigator: Navigator | null = null;
const useRequests = create<Readonly<Record<string, { request: unknown } | undefined>>>(() => ({}));

/** The file in the front editor, and where its cursor is. */
export const useCursor = create<{ file: string | null; line: number; column: number }>(() => ({
  file: null,
  line: 1,
  column: 1,
}));

export function setNavigator(next: Navigator | null): void {
  navigator = next;
}

/** Opens a file of the lab in the editor. Lines count from 1. */
export function openFile(file: string, line?: number, options?: OpenOptions): void {
  navigator?.openFile(file, line, options);
}

export function removeFileTab(file: string): void {
  navigator?.removeFile(file);
}

/** Opens a panel or brings it to the front. It receives `request`, such as an address, through `usePanelRequest`. */
export function showPanel(id: string, request?: unknown): void {
  if (request !== undefined) useRequests.setState({ [id]: { request } });
  navigator?.showPanel(id);
}

/** For a link inside a panel: if the other panel would cover it, it moves to a neighbouring group. */
export function showPanelBeside(id: string, from: string): void {
  navigator?.showPanel(id, from);
}

/** Handles each `showPanel(id, request)` once, even one made before the panel was mounted. */
export function usePanelRequest<Request>(id: string, handle: (request: Request) => void): void {
  const pending = useRequests((requests) => requests[id]);
  const latest = useRef(handle);
  latest.current = handle;
  useEffect(() => {
    if (!pending) return;
    useRequests.setState({ [id]: undefined });
    latest.current(pending.request as Request);
  }, [id, pending]);
}
