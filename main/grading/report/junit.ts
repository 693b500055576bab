import type { Language } from "../../../emulator/text";
import type { Mark } from "../grade";
import type { Assignment } from "../mark";
import { type Markup, markup } from "./markup";
import { describeFailure, describeProblem } from "./words";

/** A suite for each student and a case for each scenario. What could not be run is an error, not a failure. */
export function junitReport({ title, scenarios }: Assignment, marks: readonly Mark[], language: Language): string {
  function outcome(mark: Mark, index: number): Markup | null {
    if (mark.problem) {
      return markup`<error message="${mark.problem[language]}">${describeProblem(mark, language).join("\n")}</error>`;
    }
    const { file, failure } = mark.results[index];
    if (!failure) return null;
    const details = describeFailure(file, failure, language).join("\n");
    return markup`<failure message="${failure.message[language]}">${details}</failure>`;
  }

  function counts(some: readonly Mark[]): Markup {
    const failures = some.flatMap(({ results }) => results).filter(({ failure }) => failure).length;
    const errors = some.filter(({ problem }) => problem).length * scenarios.length;
    return markup`tests="${some.length * scenarios.length}" failures="${failures}" errors="${errors}"`;
  }

  const suites = marks.map((mark) => {
    const cases = scenarios.map(
      (scenario, index) =>
        markup`    <testcase classname="${mark.name}" name="${scenario.title[language]}">${outcome(mark, index)}</testcase>\n`,
    );
    return markup`  <testsuite name="${mark.name}" ${counts([mark])}>\n${cases}  </testsuite>\n`;
  });
  const root = markup`<testsuites name="${title[language]}" ${counts(marks)}>\n${suites}</testsuites>\n`;
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root.source}`;
}
