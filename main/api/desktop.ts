import type { MainMessage, RequestMessage } from "./transport";

/** What the desktop app adds to a window: the transport, and what only a native shell can do. */
export interface DesktopBridge {
  connect(onMessage: (message: MainMessage) => void): void;
  send(message: RequestMessage): void;
}
