const NAME = /[A-Za-z_$][\w$]*/g;
/** A name, any indices, and the `.` or `->` that leads on from it. */
const OWNER = /[A-Za-z_]\w*(?:\[[^[\]]*\])*\s*(?:\.|->)\s*$/;
const FURTHEST_BACK = 200;

/** The C expression that ends with the name at a column: over `next` in `list[i]->next->id`, it is `list[i]->next`. */
export function expressionAt(line: string, column: number): { from: number; to: number } | null {
  const name = [...line.matchAll(NAME)].find(({ index, 0: word }) => column >= index && column <= index + word.length);
  if (!name || /\w/.test(line[name.index - 1] ?? "")) return null;
  let from = name.index;
  const before = (): string => line.slice(Math.max(0, from - FURTHEST_BACK), from);
  for (let owner = OWNER.exec(before()); owner; owner = OWNER.exec(before())) from -= owner[0].length;
  // A member of something more involved, such as a call's result, must not be taken for a variable of that name.
  return /(\.|->)\s*$/.test(before()) ? null : { from, to: name.index + name[0].length };
}
