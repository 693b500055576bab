import { parentPort } from "node:worker_threads";
import { createBirpc } from "birpc";
import { createEngine } from "./engine";
import type { Engine, EngineHost } from "./protocol";

const engine = createEngine({ emit: (name, data) => void host.emit(name, data) });

const host = createBirpc<EngineHost, Engine>(engine, {
  post: (message) => parentPort?.postMessage(message),
  on: (receive) => parentPort?.on("message", receive),
  eventNames: ["emit"],
});
