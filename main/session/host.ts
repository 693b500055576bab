import type { Handlers } from "../api/define";
import type { sessionRequests } from "../api/session";
import type { Context } from "../context";
import type { Builder } from "../projects/builder";

export interface SessionHost {
  readonly handlers: Handlers<typeof sessionRequests>;
  /** Passes a command or view, already validated, to the worker. */
  forward(name: string, input: unknown): Promise<unknown>;
}

export function createSessionHost(_context: Context, _builder: Builder): SessionHost {
  return {
    handlers: {
      "session.load": () => false,
      "session.unload": () => null,
      "machine.restart": () => null,
      "session.breakpoints": () => null,
      "session.speed": () => null,
      "view.subscribe": () => null,
      "view.unsubscribe": () => null,
    },
    forward: async () => null,
  };
}
