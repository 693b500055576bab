import { create } from "zustand";
import type { Breakpoint, BreakpointState } from "../../main/api/session";
import { call, recall, remember, subscribeView } from "../frame";
import { onConnect } from "../frame/client";
import { ignoreDisconnection } from "../frame/views";

const KEY = "breakpoints";

export type Trigger = Breakpoint["on"];
export type UserBreakpoint = Breakpoint & { readonly enabled: boolean };

/** The open lab's breakpoints, and what the machine says of each. */
export const useBreakpoints = create<{ all: readonly UserBreakpoint[]; states: readonly BreakpointState[] }>(() => ({
  all: [],
  states: [],
}));

function store(all: readonly UserBreakpoint[]): void {
  useBreakpoints.setState({ all });
  remember(KEY, all);
}

export async function sendBreakpoints(): Promise<void> {
  const breakpoints = useBreakpoints.getState().all.filter((each) => each.enabled);
  await call("session.breakpoints", { breakpoints }).catch(ignoreDisconnection);
}

export function setBreakpoints(change: (all: readonly UserBreakpoint[]) => readonly UserBreakpoint[]): void {
  store(change(useBreakpoints.getState().all));
  void sendBreakpoints();
}

/** For lines that moved in an edit. The machine hears of it with the next build, since its program has the old lines. */
export function shiftBreakpoints(file: string, moved: (line: number) => number | null): void {
  const { all } = useBreakpoints.getState();
  const taken = new Set<number>();
  const shifted = all.flatMap((each): UserBreakpoint[] => {
    if (each.on.kind !== "line" || each.on.file !== file) return [each];
    const line = moved(each.on.line);
    if (line === null || taken.has(line)) return [];
    taken.add(line);
    return [line === each.on.line ? each : { ...each, on: { ...each.on, line } }];
  });
  if (shifted.length !== all.length || shifted.some((each, index) => each !== all[index])) store(shifted);
}

export function moveBreakpoints(moved: (file: string) => string): void {
  setBreakpoints((all) =>
    all.map((each) => (each.on.kind === "line" ? { ...each, on: { ...each.on, file: moved(each.on.file) } } : each)),
  );
}

export function newBreakpoint(on: Trigger): UserBreakpoint {
  return { id: Math.random().toString(36).slice(2), on, enabled: true };
}

export function findBreakpoint(on: Trigger): UserBreakpoint | undefined {
  const same = (other: Record<string, unknown>): boolean =>
    Object.entries(on).every(([key, value]) => other[key] === value);
  return useBreakpoints.getState().all.find((each) => same(each.on));
}

/** Adds it, or replaces the one with its id. */
export function putBreakpoint(breakpoint: UserBreakpoint): void {
  const isIt = (each: UserBreakpoint): boolean => each.id === breakpoint.id;
  setBreakpoints((all) =>
    all.some(isIt) ? all.map((each) => (isIt(each) ? breakpoint : each)) : [...all, breakpoint],
  );
}

export function removeBreakpoint(id: string): void {
  setBreakpoints((all) => all.filter((each) => each.id !== id));
}

export function toggleBreakpoint(on: Trigger): void {
  const existing = findBreakpoint(on);
  if (existing) removeBreakpoint(existing.id);
  else putBreakpoint(newBreakpoint(on));
}

/** Takes up the open lab's breakpoints. Returns the function that puts them down. */
export function startBreakpoints(): () => void {
  useBreakpoints.setState({ all: recall(KEY, []), states: [] });
  void sendBreakpoints();
  const stops = [
    onConnect(sendBreakpoints),
    subscribeView("breakpoints", {}, (states) => useBreakpoints.setState({ states: states ?? [] })),
  ];
  return () => {
    for (const stop of stops) stop();
  };
}
