/** As much of JSON Schema as the scenario's uses. */
export interface Schema {
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | boolean;
  readonly items?: Schema;
  readonly anyOf?: readonly Schema[];
  readonly enum?: readonly unknown[];
  readonly description?: string;
}

/** The keys that lead to the end of some YAML, and whether a value comes next. Lists are passed through. */
export function pathAt(before: string): { keys: string[]; inValue: boolean } {
  const lines = before.split("\n").filter((line, index, all) => index === all.length - 1 || !/^\s*(#|$)/.test(line));
  const last = lines.pop() ?? "";
  const indentOf = (line: string): number => /^[\s-]*/.exec(line)?.[0].length ?? 0;
  const keys: string[] = [];
  let indent = indentOf(last);
  for (const line of lines.reverse()) {
    if (indentOf(line) >= indent) continue;
    indent = indentOf(line);
    keys.unshift(...(/^[\s-]*([\w-]+):/.exec(line)?.slice(1) ?? []));
  }

  // On the line itself, each open bracket keeps the key before it.
  const open: (string | null)[] = [null];
  for (const [token, key] of last.matchAll(/"[^"]*"|'[^']*'|([\w-]+):|[{}[\],]/g)) {
    if (key) open[open.length - 1] = key;
    else if (token === "{" || token === "[") open.push(null);
    else if (token === ",") open[open.length - 1] = null;
    else if ((token === "}" || token === "]") && open.length > 1) open.pop();
  }
  return { keys: [...keys, ...open.flatMap((key) => key ?? [])], inValue: open.at(-1) !== null };
}

function forms(schema: Schema): Schema[] {
  return [schema, ...[...(schema.anyOf ?? []), ...(schema.items ? [schema.items] : [])].flatMap(forms)];
}

/** Every form that the value under some keys may take. */
export function formsAt(root: Schema, keys: readonly string[]): Schema[] {
  const member = (form: Schema, key: string): Schema[] => {
    const found = form.properties?.[key] ?? form.additionalProperties;
    return typeof found === "object" ? forms(found) : [];
  };
  return keys.reduce((current, key) => current.flatMap((form) => member(form, key)), forms(root));
}
