/** Whether a pattern has `*`, `?` or a set in brackets. */
export function hasWildcard(pattern: string): boolean {
  return /[*?[]/.test(pattern);
}

/** Matches as a shell does, in time proportional to the product of the lengths whatever the pattern. */
export function matchesWildcard(pattern: string, name: string): boolean {
  let at = 0;
  let star = -1;
  let resume = 0;
  for (let index = 0; index < name.length; ) {
    if (pattern[at] === "*") {
      if (at === pattern.length - 1) return true;
      [star, resume] = [++at, index];
      continue;
    }
    const next = matchOne(pattern, at, name[index]);
    if (next !== undefined) [at, index] = [next, index + 1];
    else if (star < 0) return false;
    else [at, index] = [star, ++resume];
  }
  while (pattern[at] === "*") at++;
  return at === pattern.length;
}

/** Where the pattern goes on, if its item at `at` accepts the character. */
function matchOne(pattern: string, at: number, character: string): number | undefined {
  const close = pattern[at] === "[" ? pattern.indexOf("]", at + 2) : -1;
  if (close < 0) return pattern[at] === "?" || pattern[at] === character ? at + 1 : undefined;
  const negated = "!^".includes(pattern[at + 1]);
  const members = pattern.slice(at + (negated ? 2 : 1), close).match(/.-.|./g) ?? [];
  const found = members.some((range) => character >= range[0] && character <= range[range.length - 1]);
  return found === negated ? undefined : close + 1;
}

/** File names match by their whole path or by any end of it, in any case: labs are written on Windows. */
export function matchesFileName(pattern: string, path: string): boolean {
  if (pattern === "*") return true;
  const fold = (name: string): string =>
    name
      .toLowerCase()
      .replaceAll("\\", "/")
      .replace(/^(\.\/)+/, "");
  return matchesWildcard(fold(pattern), fold(path)) || matchesWildcard(`*/${fold(pattern)}`, fold(path));
}
