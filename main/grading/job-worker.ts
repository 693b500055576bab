import { parentPort } from "node:worker_threads";
import { refusal } from "../session/protocol";
import { type Jobs, jobs } from "./jobs";

parentPort?.on("message", async ({ name, input }: { name: keyof Jobs; input: never }) => {
  try {
    parentPort?.postMessage({ value: await jobs[name](input) });
  } catch (error) {
    parentPort?.postMessage(refusal(error));
  }
});
