import { stringify } from "csv-stringify/sync";
import { type Language, text } from "../../../emulator/text";
import { fullScore, type Mark } from "../grade";
import type { Assignment } from "../mark";
import { describeProblem } from "./words";

const HEADINGS = [text("Name", "姓名"), text("Score", "得分"), text("Out of", "满分")];
const NOTES = text("Notes", "备注");

/** Excel needs the byte-order mark to read Chinese, and would run a cell that starts like a formula. */
export function csvReport(assignment: Assignment, marks: readonly Mark[], language: Language): string {
  const { scenarios } = assignment;
  const headings = [...HEADINGS, ...scenarios.map(({ title }) => title), NOTES].map((words) => words[language]);
  const rows = marks.map((mark) => [
    mark.name,
    mark.score,
    fullScore(assignment),
    ...scenarios.map(({ points }, index) => (mark.results[index]?.failure === null ? points : 0)),
    [
      ...describeProblem(mark, language),
      ...mark.results.flatMap(({ failure }) => failure?.message[language] ?? []),
    ].join(" "),
  ]);
  return stringify([headings, ...rows], {
    bom: true,
    escape_formulas: true,
    record_delimiter: "windows",
    quoted_match: /[\r\n]/,
  });
}
