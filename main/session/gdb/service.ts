import type { debugRequests } from "../../api/debug";
import type { Handlers } from "../../api/define";
import type { Context } from "../../context";
import type { SessionHost } from "../host";

export function createGdbService(
  _context: Context,
  _session: SessionHost,
): { handlers: Handlers<typeof debugRequests> } {
  return { handlers: {} as Handlers<typeof debugRequests> };
}
