import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { text } from "../../emulator/text";
import { DIST_FOLDER } from "../paths";
import { type Answer, unwrap } from "../session/protocol";
import type { Jobs } from "./jobs";

const JOB_HEAP_MEGABYTES = 1024;

/** A thread for building and playing scenarios, one job at a time. A job that hangs or dies takes only it along. */
export class JobThread {
  private worker: Worker | null = null;

  /** Throws `UserError` if the job does, runs out of time or memory, or is ended by `close`. */
  run<Name extends keyof Jobs>(
    name: Name,
    input: Parameters<Jobs[Name]>[0],
    timeoutMs: number,
  ): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    this.worker ??= new Worker(join(DIST_FOLDER, "job-worker.cjs"), {
      resourceLimits: { maxOldGenerationSizeMb: JOB_HEAP_MEGABYTES },
    });
    const { worker } = this;
    const answer = new Promise<Answer>((resolve) => {
      const settle = (result: Answer): void => {
        clearTimeout(timer);
        worker.removeAllListeners("message").removeAllListeners("exit");
        resolve(result);
      };
      const giveUp = (en: string, zh: string): void => {
        settle({ refused: text(en, zh) });
        if (this.worker === worker) void this.close();
      };
      const seconds = timeoutMs / 1000;
      const timer = setTimeout(
        () => giveUp(`It was stopped after ${seconds} s.`, `运行超过 ${seconds} 秒，已终止。`),
        timeoutMs,
      );
      worker.removeAllListeners("error");
      worker.on("error", ({ message }) => giveUp(`It could not be finished: ${message}`, `无法完成：${message}`));
      worker.on("exit", () => giveUp("It was cancelled.", "已取消。"));
      worker.on("message", settle);
      worker.postMessage({ name, input });
    });
    return answer.then(unwrap) as Promise<Awaited<ReturnType<Jobs[Name]>>>;
  }

  async close(): Promise<void> {
    const { worker } = this;
    this.worker = null;
    await worker?.terminate();
  }
}
