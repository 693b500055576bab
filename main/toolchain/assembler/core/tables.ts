/** A table whose keys each hold several names, separated by spaces, as a map of single names. */
export function byName<Meaning>(table: Readonly<Record<string, Meaning>>, prefix = ""): ReadonlyMap<string, Meaning> {
  return new Map(
    Object.entries(table).flatMap(([names, meaning]) =>
      names.split(" ").map((name) => [prefix + name, meaning] as const),
    ),
  );
}
