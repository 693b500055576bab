import { create } from "zustand";
import type { SourceLine } from "../../../main/api/common";
import { statusStore } from "../../frame/status";

/** The frame whose variables are shown, and its line if it is not the running one. */
export const useSelectedFrame = create<{ index: number; location: SourceLine | null }>(() => ({
  index: 0,
  location: null,
}));

/** Goes back to the running frame whenever the machine moves. Returns the function that stops doing so. */
export function followMachine(): () => void {
  return statusStore.subscribe(({ status }, { status: before }) => {
    const moved = status?.cycles !== before?.cycles || status?.run !== before?.run;
    if (moved && useSelectedFrame.getState().index !== 0) useSelectedFrame.setState({ index: 0, location: null });
  });
}
