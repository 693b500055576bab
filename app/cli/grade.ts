import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { text, UserError } from "../../emulator/text";
import { readAssignment } from "../../main/grading/assignment";
import { fullScore, grade, type Mark } from "../../main/grading/grade";
import { writeReports } from "../../main/grading/report/write";
import { listSubmissions } from "../../main/grading/submission";
import { language, print, say } from "./output";
import { buildOrFail, requireFolder } from "./require-build";
import { duration } from "./run/options";

interface Shard {
  readonly index: number;
  readonly count: number;
}

interface Options {
  readonly output: string;
  readonly shard?: Shard;
  readonly jobs?: number;
  readonly timeout?: number;
  readonly trust?: boolean;
}

const DEFAULT_TIMEOUT_NS = 60e9;
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

export function define(command: Command): void {
  const about = (en: string, zh: string): string => say(text(en, zh));
  command
    .argument("<lab>", about("the teacher's lab, with its solution and scenarios", "教师的实验，含参考答案和测试场景"))
    .argument("<submissions>", about("a folder of students' folders or zip files", "存放学生文件夹或 zip 文件的文件夹"))
    .option("-o, --output <dir>", about("where the reports go", "报告的存放位置"), "grades")
    .option("--shard <i/n>", about("grade only the i-th of n shares", "只批改 n 份中的第 i 份"), shard)
    .option(
      "--jobs <n>",
      about("how many to grade at once (default: one for each core)", "同时批改的数量（默认每核一个）"),
      jobs,
    )
    .option(
      "--timeout <duration>",
      about("real time for each submission (default: 60s)", "每份作业的时间上限（默认 60s）"),
      duration,
    )
    .option("--trust", about("allow the teacher's Makefile to run", "允许运行教师的 Makefile"))
    .action(gradeClass);
}

function shard(written: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(written)?.slice(1).map(Number) ?? [0, 0];
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError(say(text("Expected i/n, with i from 1 to n.", "应为 i/n，其中 i 从 1 到 n。")));
}

function jobs(written: string): number {
  if (/^[1-9]\d?$/.test(written)) return Number(written);
  throw new InvalidArgumentError(say(text("Expected a number from 1 to 99.", "应为 1 到 99 的整数。")));
}

async function gradeClass(lab: string, folder: string, options: Options): Promise<void> {
  const { output, shard, trust } = options;
  const ours = [resolve(output), resolve(requireFolder(lab))];
  const all = listSubmissions(requireFolder(folder)).filter(({ path }) => !ours.includes(resolve(path)));
  if (all.length === 0) {
    throw new UserError(text(`${folder} holds no folder or zip file.`, `${folder} 中没有文件夹或 zip 文件。`));
  }
  const submissions = all.filter((_, index) => !shard || index % shard.count === shard.index - 1);
  const assignment = await readAssignment(lab, await buildOrFail(lab, { trust }));
  const full = fullScore(assignment);

  function showProgress({ name, score, problem }: Mark, done: number): void {
    const note = problem ? `  ${say(problem)}` : "";
    const line = `[${done}/${submissions.length}] ${name}: ${score}/${full}${note}`;
    process.stderr.write(`${line.replace(/\p{Cc}/gu, "?")}\n`);
  }

  const marks = await grade(assignment, submissions, {
    jobs: options.jobs ?? availableParallelism(),
    timeoutMs: Math.min((options.timeout ?? DEFAULT_TIMEOUT_NS) / 1e6, LONGEST_TIMEOUT_MS),
    onProgress: showProgress,
  });
  const suffix = shard ? `-${shard.index}-of-${shard.count}` : "";
  const reports = writeReports(output, suffix, assignment, marks, language);
  const perfect = marks.filter(({ score }) => score === full).length;
  print(
    text(`Graded ${marks.length}; ${perfect} with full marks.`, `已批改 ${marks.length} 份，其中 ${perfect} 份满分。`),
  );
  process.stdout.write(reports.map((path) => `${path}\n`).join(""));
}
