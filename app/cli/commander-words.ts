import { language } from "./output";

const CHINESE: readonly (readonly [RegExp, string])[] = [
  [/^Usage:/, "用法："],
  [/^Arguments:/, "参数："],
  [/^Options:/, "选项："],
  [/^Commands:/, "命令："],
  [/^error: /, "错误："],
  [/unknown option/, "没有选项"],
  [/missing required argument/, "缺少参数"],
  [/option ('.*') argument missing/, "选项 $1 缺少值"],
  [/option ('.*') argument ('.*') is invalid\. ?/, "选项 $1 的值 $2 无效。"],
  [/Allowed choices are (.*)\./, "可选：$1。"],
  [/too many arguments.*Expected (\d+) arguments? but got (\d+).*/, "参数过多：应为 $1 个，实际有 $2 个。"],
  [/\(Did you mean (?:one of )?(.*)\?\)/, "（是不是 $1？）"],
];

/** Commander's own headings and errors, in the user's language. */
export function translate(words: string): string {
  return language === "zh"
    ? CHINESE.reduce((done, [pattern, chinese]) => done.replace(pattern, chinese), words)
    : words;
}
