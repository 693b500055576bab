import type { CText } from "./c-text";

/** Each of these mends what GCC 3 and armcc allowed and today's GCC does not, and says whether it found any. */

const KEEP = '__extension__({__asm__ __volatile__("");}),';
const CAST_OF_NAME =
  /\(\s*([A-Za-z_][\w \t]{0,60}\**)\s*\)\s*([A-Za-z_][\w.]*(?:->[\w.]+)*)(?=\s*[-+|&]?=(?!=)|\s*\)\s*(?:\+\+|--|[-+]=))/g;

const VA_START =
  "((ap) = __extension__({ __builtin_va_list __list; __builtin_va_start(__list, last); (char *)__list.__ap; }))";
/** A double now lies at a multiple of eight bytes. */
const VA_ARG =
  "(*(type *)(((ap) = (char *)(((unsigned)(ap) + __alignof__(type) - 1) & -__alignof__(type)) + ((sizeof(type) + 3) & ~3)) - ((sizeof(type) + 3) & ~3)))";

/** Where the condition of each counting loop with an empty body starts, and the name of its counter. */
export function delayLoops(source: CText): { condition: number; counter: string | undefined }[] {
  return source.matches(/\b(for|while)\s*\(/g).flatMap(({ index, 0: whole, 1: keyword }) => {
    const open = index + whole.length - 1;
    const close = source.closing(open);
    if (close < 0 || !/^\s*(;|\{[\s;]*\})/.test(source.code.slice(close + 1, close + 200))) return [];
    const head = source.code.slice(open + 1, Math.min(close, open + 500));
    const parts = head.split(";");
    if (!/\+\+|--|[-+]=/.test(head) || !(keyword === "for" ? parts[1] : head)?.trim()) return [];
    const [, before, after] = /\b(\w+)\s*(?:\+\+|--|[-+]=)|(?:\+\+|--)\s*(\w+)/.exec(head) ?? [];
    return [{ condition: open + 1 + (keyword === "for" ? parts[0].length + 1 : 0), counter: before ?? after }];
  });
}

/** An optimiser now deletes a loop with an empty body, which in a lab is a delay. */
export function keepDelayLoops(source: CText): boolean {
  const loops = delayLoops(source);
  for (const { condition } of loops) source.insert(condition, KEEP);
  return loops.length > 0;
}

/** `(char *)p += 4` and `*((int *)p)++`. */
export function rewriteCastTargets(source: CText): boolean {
  const isTarget = ({ index }: RegExpExecArray): boolean => /[;{}(,:]$|\belse$/.test(source.before(index));
  const casts = source.matches(CAST_OF_NAME).filter(isTarget);
  for (const { index, 0: whole, 1: type, 2: name } of casts)
    source.replace(index, index + whole.length, `(*(${type} *)&${name})`);
  return casts.length > 0;
}

/** A home-made `va_start` takes the address after the last parameter, where an optimiser need not put the rest. */
export function rewriteOwnVarargs(source: CText): boolean {
  if (!/\btypedef\s+char\s*\*\s*va_list\b/.test(source.code)) return false;
  const macros = source.matches(/(?<=#[ \t]*define[ \t]+)(va_start|va_arg)\(.*(?:(?<=\\)\n.*)*/g);
  for (const { index, 0: whole, 1: name } of macros) {
    const definition = name === "va_start" ? `va_start(ap, last) ${VA_START}` : `va_arg(ap, type) ${VA_ARG}`;
    source.replace(index, index + whole.length, definition);
  }
  return macros.length > 0;
}

/** For a lab that also includes stdarg.h, where its own `va_list` clashes. Takes the result of the above. */
export function useBuiltinVarargs(content: string): string {
  return content
    .replace(/\btypedef[ \t]+char[ \t]*\*[ \t]*va_list\b/, "typedef __builtin_va_list va_list")
    .replace(VA_START, "__builtin_va_start(ap, last)")
    .replace(VA_ARG, "__builtin_va_arg(ap, type)")
    .replace(/(#[ \t]*define[ \t]+va_end)\(.*/, "$1(ap) __builtin_va_end(ap)");
}
