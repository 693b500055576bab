import { create } from "zustand";
import type { Status } from "../../main/api/session";
import type { BoardInfo } from "../../main/api/workspace";
import { useApp } from "./app-state";
import { subscribeView } from "./views";

export const statusStore = create<{ status: Status | null }>(() => ({ status: null }));

/** True from the moment that a build is asked for until its program is loaded, or it has failed. */
export const useBuilding = create<boolean>(() => false);

/** The machine's status, or `null` with no program. It changes many times a second in a run: select what you need. */
export function useStatus(): Status | null;
export function useStatus<Part>(select: (status: Status) => Part): Part | null;
export function useStatus(select: (status: Status) => unknown = (status) => status): unknown {
  return statusStore(({ status }) => status && select(status));
}

export function currentStatus(): Status | null {
  return statusStore.getState().status;
}

/** The board of the loaded program. */
export function useBoard(): BoardInfo | null {
  const id = useStatus((status) => status.board);
  return useApp((app) => app.boards.find((board) => board.id === id) ?? null);
}

export function currentBoard(): BoardInfo | null {
  return useApp.getState().boards.find((board) => board.id === currentStatus()?.board) ?? null;
}

export function followStatus(): void {
  subscribeView("status", {}, (status) => statusStore.setState({ status }));
}
