import { type Language, text } from "../../../emulator/text";
import { fullScore, type Mark } from "../grade";
import type { Assignment } from "../mark";
import { Markup, markup } from "./markup";
import { describeFailure, describeProblem } from "./words";

const STYLE = new Markup(`
:root { color-scheme: light dark; --line: #8884; --good: #1a7f37; --bad: #cf222e; --faint: #656d76 }
@media (prefers-color-scheme: dark) { :root { --good: #56d364; --bad: #ff7b72; --faint: #9198a1 } }
body { font: 15px/1.5 system-ui, sans-serif; max-width: 70rem; margin: 2rem auto; padding: 0 1rem }
h1 { margin-bottom: 0 } h2 { font-size: 1.1rem; border-top: 1px solid var(--line); padding-top: 1rem }
h3 { font-size: 1rem; margin-bottom: .25rem } h3 a { font-weight: normal; margin-left: 1em }
table { border-collapse: collapse; width: 100%; margin-bottom: 2rem }
th, td { padding: .4rem .75rem; border-bottom: 1px solid var(--line); text-align: center }
th:first-child { text-align: left; overflow-wrap: anywhere } tbody th { font-weight: normal }
pre { margin: 0; padding: .75rem; background: #8881; border-radius: 6px; white-space: pre-wrap; overflow-wrap: anywhere }
.good { color: var(--good) } .bad { color: var(--bad) } .faint { color: var(--faint) }
`);

/** One page with no script. `recordingPath` is relative to it. */
export function htmlReport(
  assignment: Assignment,
  marks: readonly Mark[],
  language: Language,
  recordingPath: (student: number, scenario: number) => string,
): string {
  const say = (en: string, zh: string): string => text(en, zh)[language];
  const { title, scenarios } = assignment;
  const full = fullScore(assignment);
  const flawed = (mark: Mark): boolean => mark.problem !== null || mark.results.some(({ failure }) => failure);

  function row(mark: Mark, student: number): Markup {
    const cells = scenarios.map((_, index) => {
      if (mark.problem) return markup`<td class="faint">${say("not run", "未运行")}</td>`;
      const failed = mark.results[index].failure !== null;
      return markup`<td class="${failed ? "bad" : "good"}">${failed ? say("✗ fail", "✗ 未通过") : say("✓ pass", "✓ 通过")}</td>`;
    });
    const name = flawed(mark) ? markup`<a href="#s${student}">${mark.name}</a>` : mark.name;
    return markup`<tr><th scope="row">${name}</th><td>${mark.score} / ${full}</td>${cells}</tr>\n`;
  }

  function details(mark: Mark, student: number): Markup | null {
    if (!flawed(mark)) return null;
    const failures = mark.results.map(({ title, file, failure }, index) => {
      if (!failure) return null;
      const href = recordingPath(student, index).split("/").map(encodeURIComponent).join("/");
      return markup`<h3>${title[language]} <a href="${href}" download>${say("Recording", "录制文件")}</a></h3>
<pre>${describeFailure(file, failure, language).join("\n")}</pre>\n`;
    });
    const problem = mark.problem && markup`<pre>${describeProblem(mark, language).join("\n")}</pre>\n`;
    return markup`<h2 id="s${student}">${mark.name}</h2>\n${problem}${failures}`;
  }

  const passed = marks.filter((mark) => !flawed(mark)).length;
  const summary = say(
    `${passed} of ${marks.length} submissions pass every scenario. Open a recording in Steppingstone to see a failure happen.`,
    `${marks.length} 份作业中有 ${passed} 份通过了全部场景。用 Steppingstone 打开录制文件，可以重现失败的过程。`,
  );
  const headings = [
    say("Name", "姓名"),
    say("Score", "得分"),
    ...scenarios.map((scenario) => scenario.title[language]),
  ];
  return markup`<!doctype html>
<html lang="${say("en", "zh-CN")}">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width">
<title>${title[language]}</title>
<style>${STYLE}</style>
<h1>${title[language]}</h1>
<p class="faint">${summary}</p>
<table>
<thead><tr>${headings.map((heading) => markup`<th scope="col">${heading}</th>`)}</tr></thead>
<tbody>
${marks.map(row)}</tbody>
</table>
${marks.map(details)}</html>
`.source;
}
