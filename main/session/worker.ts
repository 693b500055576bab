import { constants, getPriority, setPriority } from "node:os";
import { parentPort } from "node:worker_threads";
import { createBirpc } from "birpc";
import { createEngine } from "./engine";
import type { Engine, EngineHost } from "./protocol";

// At full speed the window comes first. Only on Linux is this the thread's own priority, and not the whole process's.
if (process.platform === "linux") setPriority(Math.max(getPriority(), constants.priority.PRIORITY_BELOW_NORMAL));

const engine = createEngine({ emit: (name, data) => void host.emit(name, data) });

const host = createBirpc<EngineHost, Engine>(engine, {
  post: (message) => parentPort?.postMessage(message),
  on: (receive) => parentPort?.on("message", receive),
  eventNames: ["emit"],
});
