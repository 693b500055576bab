import type { Handlers } from "../api/define";
import type { peripheralsRequests } from "../api/peripherals";
import type { Context } from "../context";
import type { SessionHost } from "../session/host";

export function createPeripheralsService(
  _context: Context,
  _session: SessionHost,
): { handlers: Handlers<typeof peripheralsRequests> } {
  return { handlers: {} as Handlers<typeof peripheralsRequests> };
}
