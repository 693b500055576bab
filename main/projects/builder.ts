import type { buildRequests } from "../api/build";
import type { Handlers } from "../api/define";
import type { Context } from "../context";

export interface Builder {
  readonly handlers: Handlers<typeof buildRequests>;
}

export function createBuilder(_context: Context): Builder {
  return { handlers: {} as Builder["handlers"] };
}
