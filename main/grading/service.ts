import type { courseRequests } from "../api/course";
import type { Handlers } from "../api/define";
import type { Context } from "../context";
import type { Builder } from "../projects/builder";
import type { SessionHost } from "../session/host";

export function createGradingService(
  _context: Context,
  _builder: Builder,
  _session: SessionHost,
): { handlers: Handlers<typeof courseRequests> } {
  return { handlers: {} as Handlers<typeof courseRequests> };
}
