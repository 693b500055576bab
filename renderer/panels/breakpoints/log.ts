import { create } from "zustand";
import { notify, onEvent, type Text } from "../../frame";

const KEPT_MESSAGES = 500;

/** What log breakpoints have said, the latest last. */
export const useBreakpointLog = create<{ messages: readonly { number: number; message: Text }[] }>(() => ({
  messages: [],
}));

export function clearLog(): void {
  useBreakpointLog.setState({ messages: [] });
}

/** Takes the session's messages. Returns the function that stops. */
export function startLog(): () => void {
  let number = 0;
  clearLog();
  return onEvent("session.message", ({ severity, message }) => {
    if (severity === "error") return notify("error", message);
    const entry = { number: ++number, message };
    useBreakpointLog.setState(({ messages }) => ({ messages: [...messages.slice(1 - KEPT_MESSAGES), entry] }));
  });
}
