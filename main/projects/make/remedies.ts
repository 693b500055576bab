import { type Text, text } from "../../../emulator/text";

/** What is done so that a Makefile from another time and computer works. Each is told to the user once. */
const REMEDIES = {
  prefix: (what) => text(`${what} is mapped to arm-none-eabi-.`, `${what} 已映射到 arm-none-eabi-。`),
  flags: (what) =>
    text(`Added, so that old code means what it meant: ${what}.`, `为保持旧代码的原意，添加了选项：${what}。`),
  dropped: (what) => text(`Options left out: ${what}.`, `已去掉的选项：${what}。`),
  stale: (what) => text(`Results of earlier builds are ignored: ${what}.`, `忽略了以前的构建结果：${what}。`),
  "line-ends": (what) => text(`Line ends and encoding are converted in ${what}.`, `已转换 ${what} 的换行符和编码。`),
  "tool-path": (what) =>
    text(`The author's toolchain folder is left out of ${what}.`, `已去掉 ${what} 中作者的工具链路径。`),
  "include-case": (what) =>
    text(`Includes are matched whatever their case and slashes: ${what}.`, `包含文件时忽略大小写和斜杠方向：${what}。`),
  "name-case": (what) => text(`File names are matched whatever their case: ${what}.`, `文件名忽略大小写：${what}。`),
  "delay-loops": (what) =>
    text(`Empty delay loops are kept from the optimiser in ${what}.`, `已防止优化器删除 ${what} 中的空延时循环。`),
  "cast-targets": (what) =>
    text(`Assignments to a cast are rewritten in ${what}.`, `已改写 ${what} 中对强制类型转换结果的赋值。`),
  varargs: (what) =>
    text(
      `The home-made va_start is given GCC's argument list in ${what}.`,
      `${what} 中自定义的 va_start 已改用 GCC 的参数表。`,
    ),
  "debug-sections": (what) =>
    text(`Debug information is kept out of the image in ${what}.`, `${what} 中的调试信息不会放入映像。`),
  libgcc: (what) =>
    text(`The installed toolchain's libgcc stands in for ${what}.`, `已用所安装工具链的 libgcc 代替 ${what}。`),
  helpers: (what) =>
    text(
      `Small routines are linked for what GCC now calls: ${what}.`,
      `已为 GCC 现在调用的函数链接了小型实现：${what}。`,
    ),
  smaller: (what) =>
    text(
      `Today's GCC makes more code than the lab's layout has room for, so ${what} is added.`,
      `新版 GCC 生成的代码超出了实验的内存布局，因此添加了 ${what}。`,
    ),
  folder: (what) => text(`The missing output folder is made: ${what}.`, `已创建缺少的输出文件夹：${what}。`),
  tabs: (what) =>
    text(`Commands indented with spaces get their tab in ${what}.`, `${what} 中以空格缩进的命令已改为 Tab。`),
  skipped: (what) =>
    text(
      `Commands for the author's computer or board are skipped: ${what}.`,
      `已跳过针对作者电脑或开发板的命令：${what}。`,
    ),
} as const satisfies Record<string, (what: string) => Text>;

export type Remedy = keyof typeof REMEDIES;

const MOST_NAMED = 12;

export class Remedies {
  private readonly used = new Map<Remedy, Set<string>>();

  note(remedy: Remedy, what: string): void {
    this.used.set(remedy, (this.used.get(remedy) ?? new Set()).add(what));
  }

  /** Takes the `remedy what` lines that the tools' stand-ins wrote. */
  noteLines(lines: string): void {
    for (const [, remedy, what] of lines.matchAll(/^(\S+) (.+)$/gm)) {
      if (Object.hasOwn(REMEDIES, remedy)) this.note(remedy as Remedy, what);
    }
  }

  describe(): Text[] {
    return [...this.used].map(([remedy, all]) => {
      const names = [...all].slice(0, MOST_NAMED).join(", ");
      return REMEDIES[remedy](all.size > MOST_NAMED ? `${names}, …` : names);
    });
  }
}
