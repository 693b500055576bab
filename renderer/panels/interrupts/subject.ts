import { useEffect } from "react";
import { create } from "zustand";
import { showPanel, text } from "../../frame";

export type Tab = "path" | "pins" | "timers" | "sources";

export const WHY = text("Why no interrupt?", "为什么没有中断？");

/** What the Interrupts panel shows. With no `subject` the path is that of the source most in use. */
export const useSubject = create<{ tab: Tab; subject: string | null }>(() => ({ tab: "path", subject: null }));

/** Makes the path that of a key or source. */
export function follow(subject: string | null): void {
  useSubject.setState({ subject });
}

export function showTab(tab: Tab): void {
  useSubject.setState({ tab });
}

/** Brings the path to the front. */
export function explain(subject?: string): void {
  if (subject) follow(subject);
  showTab("path");
  showPanel("interrupts");
}

/** Forgets the subject when its lab is closed. */
export function SubjectKeeper(): null {
  useEffect(() => () => follow(null), []);
  return null;
}
