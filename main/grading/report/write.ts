import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import type { Language } from "../../../emulator/text";
import { RECORDING_EXTENSION } from "../../session/recording/recording";
import { writeAtomically } from "../../workspace/atomic";
import type { Mark } from "../grade";
import type { Assignment } from "../mark";
import { csvReport } from "./csv";
import { htmlReport } from "./html";
import { junitReport } from "./junit";

const RECORDINGS = "recordings";
const LONGEST_NAME = 40;

/** Writes the three reports and the recordings, and gives the reports' paths. `suffix` keeps shards apart. */
export async function writeReports(
  folder: string,
  suffix: string,
  assignment: Assignment,
  marks: readonly Mark[],
  language: Language,
): Promise<string[]> {
  function recordingPath(student: number, scenario: number): string {
    const name = [...marks[student].name.replace(/[^\p{L}\p{N}_-]+/gu, "_")].slice(0, LONGEST_NAME).join("");
    return `${RECORDINGS}${suffix}/${student + 1}-${name}-${scenario + 1}${RECORDING_EXTENSION}`;
  }

  await mkdir(join(folder, RECORDINGS + suffix), { recursive: true });
  for (const [student, { results }] of marks.entries()) {
    for (const [scenario, { recording }] of results.entries()) {
      if (recording) await writeFile(join(folder, recordingPath(student, scenario)), recording);
    }
  }
  const reports = [
    [`grades${suffix}.csv`, csvReport(assignment, marks, language)],
    [`junit${suffix}.xml`, junitReport(assignment, marks, language)],
    [`report${suffix}.html`, htmlReport(assignment, marks, language, recordingPath)],
  ];
  for (const [name, content] of reports) writeAtomically(join(folder, name), content);
  return reports.map(([name]) => join(folder, name));
}
