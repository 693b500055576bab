import type { debugRequests } from "../../api/debug";
import type { Handlers } from "../../api/define";
import type { SessionHost } from "../host";

/** The server itself is in the worker, which answers only while a program is loaded. */
export function createGdbService(session: SessionHost): { handlers: Handlers<typeof debugRequests> } {
  return { handlers: { "gdb.state": () => (session.loaded ? session.call("gdb.query", {}) : null) } };
}
