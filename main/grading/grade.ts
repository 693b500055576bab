import { UserError } from "../../emulator/text";
import { inScratchFolder } from "../toolchain/process";
import { JobThread } from "./job-thread";
import { type Assignment, type Marked, unmarked } from "./mark";
import type { Submission } from "./submission";

export interface GradeOptions {
  readonly jobs: number;
  /** Host time for one submission. Scenarios end by virtual time, so only a runaway build or host gets here. */
  readonly timeoutMs: number;
  onProgress?(mark: Mark, done: number): void;
}

export interface Mark extends Marked {
  readonly name: string;
  readonly score: number;
}

export function fullScore({ scenarios }: Assignment): number {
  return total(scenarios);
}

/** Rounded, so that 0.1 and 0.2 make 0.3. */
function total(scenarios: readonly { points: number }[]): number {
  return Number(scenarios.reduce((sum, { points }) => sum + points, 0).toPrecision(12));
}

/** Marks submissions side by side, and gives the marks in the order of the submissions. */
export async function grade(
  assignment: Assignment,
  submissions: readonly Submission[],
  options: GradeOptions,
): Promise<Mark[]> {
  const marks: Mark[] = [];
  const queue = submissions.entries();
  let done = 0;
  async function work(): Promise<void> {
    const thread = new JobThread();
    try {
      for (const [index, { name, path }] of queue) {
        const marked = await markIn(thread, assignment, path, options.timeoutMs);
        const score = total(marked.results.filter(({ failure }) => !failure));
        marks[index] = { ...marked, name, score };
        options.onProgress?.(marks[index], ++done);
      }
    } finally {
      await thread.close();
    }
  }
  await Promise.all(Array.from({ length: Math.min(options.jobs, submissions.length) }, work));
  return marks;
}

async function markIn(thread: JobThread, assignment: Assignment, path: string, timeoutMs: number): Promise<Marked> {
  try {
    return await inScratchFolder((scratch) => thread.run("mark", { assignment, path, scratch }, timeoutMs));
  } catch (error) {
    if (error instanceof UserError) return unmarked(error.text);
    throw error;
  }
}
