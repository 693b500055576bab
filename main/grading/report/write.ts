import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Language } from "../../../emulator/text";
import { RECORDING_EXTENSION } from "../../session/recording/recording";
import { writeAtomically } from "../../workspace/atomic";
import { DOING, onDisk } from "../../workspace/disk-errors";
import type { Mark } from "../grade";
import type { Assignment } from "../mark";
import { csvReport } from "./csv";
import { htmlReport } from "./html";
import { junitReport } from "./junit";

const RECORDINGS = "recordings";
const LONGEST_NAME = 40;

/** Writes the three reports and the recordings, and gives the reports' paths. `suffix` keeps shards apart. */
export function writeReports(
  folder: string,
  suffix: string,
  assignment: Assignment,
  marks: readonly Mark[],
  language: Language,
): string[] {
  function recordingPath(student: number, scenario: number): string {
    const name = [...marks[student].name.replace(/[^\p{L}\p{N}_-]+/gu, "_")].slice(0, LONGEST_NAME).join("");
    return `${RECORDINGS}${suffix}/${student + 1}-${name}-${scenario + 1}${RECORDING_EXTENSION}`;
  }

  const recordings = join(folder, RECORDINGS + suffix);
  const hasFailures = marks.some(({ results }) => results.some(({ recording }) => recording));
  onDisk(DOING.create, folder, () => mkdirSync(hasFailures ? recordings : folder, { recursive: true }));
  for (const [student, { results }] of marks.entries()) {
    for (const [scenario, { recording }] of results.entries()) {
      const path = join(folder, recordingPath(student, scenario));
      if (recording) onDisk(DOING.save, path, () => writeFileSync(path, recording));
    }
  }
  return [
    save(join(folder, `grades${suffix}`), ".csv", csvReport(assignment, marks, language)),
    save(join(folder, `junit${suffix}`), ".xml", junitReport(assignment, marks, language)),
    save(join(folder, `report${suffix}`), ".html", htmlReport(assignment, marks, language, recordingPath)),
  ];
}

/** Excel locks the file that it shows. The marks then go beside it, so that the class need not be graded again. */
function save(stem: string, extension: string, content: string): string {
  const [usual, spare] = [stem + extension, `${stem}-new${extension}`];
  try {
    writeAtomically(usual, content);
    return usual;
  } catch {
    onDisk(DOING.save, spare, () => writeAtomically(spare, content));
    return spare;
  }
}
