import { decode, encode } from "@msgpack/msgpack";
import type { DesktopBridge } from "../../main/api/desktop";
import type { MainMessage, RequestMessage } from "../../main/api/transport";

const RETRY_MS = 500;

/** What the Electron preload script exposes; absent in a browser. */
export const desktop = (globalThis as { desktop?: DesktopBridge }).desktop;

export interface TransportListener {
  onMessage(message: MainMessage): void;
  onConnected(connected: boolean): void;
}

/** Connects to main, and returns the function that sends while connected. */
export function openTransport(listener: TransportListener): (message: RequestMessage) => void {
  if (!desktop) return openSocket(listener);
  desktop.connect(listener.onMessage);
  listener.onConnected(true);
  return desktop.send;
}

function openSocket(listener: TransportListener): (message: RequestMessage) => void {
  let socket: WebSocket;
  const connect = (): void => {
    socket = new WebSocket(`ws://${location.host}/${location.search}`);
    socket.binaryType = "arraybuffer";
    socket.onopen = () => listener.onConnected(true);
    socket.onmessage = (event) => listener.onMessage(decode(event.data) as MainMessage);
    socket.onclose = () => {
      listener.onConnected(false);
      setTimeout(connect, RETRY_MS);
    };
  };
  connect();
  return (message) => socket.send(encode(message, { ignoreUndefined: true }));
}
