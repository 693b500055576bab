const WORD_START = /[\s/_.:-]/;

/** How well typed letters pick out a name: higher is better, and `null` is not at all. */
function score(query: string, name: string): number | null {
  const [wanted, given] = [query.trim(), name].map((each) => each.normalize("NFKC").toLowerCase());
  const startsWord = (at: number): boolean => at === 0 || WORD_START.test(given[at - 1]);
  const whole = given.indexOf(wanted);
  if (whole >= 0) return 1000 + (startsWord(whole) ? 500 : 0) - whole - given.length;
  let [total, from] = [0, 0];
  for (const letter of wanted.replaceAll(" ", "")) {
    const at = given.indexOf(letter, from);
    if (at < 0) return null;
    total += at === from || startsWord(at) ? 5 : -1;
    from = at + 1;
  }
  return total;
}

/** The items that match by any of their names, best first. An empty query keeps the order. */
export function rank<Item>(query: string, items: readonly Item[], names: (item: Item) => readonly string[]): Item[] {
  if (query.trim() === "") return [...items];
  return items
    .map((item) => ({ item, best: Math.max(...names(item).map((name) => score(query, name) ?? -Infinity)) }))
    .filter(({ best }) => best > -Infinity)
    .sort((a, b) => b.best - a.best)
    .map(({ item }) => item);
}
