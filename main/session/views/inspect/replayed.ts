import type { Target } from "../../target";

/**
 * Makes a view that runs the latest cycles again keep its answer for as long as the machine stands still.
 * `find` gives `null` when it cannot replay.
 */
export function keptWhileStill<Found>(
  find: (target: Target, cycles: number) => Found | null,
): (target: Target, cycles: number) => Found | null {
  const answers = new WeakMap<Target["stops"], { key: string; found: Found }>();
  return (target, cycles) => {
    const { core, inputs } = target.machine;
    const key = `${cycles} ${core.cycles} ${inputs.length}`;
    const known = answers.get(target.stops);
    if (known?.key === key) return known.found;
    const found = find(target, cycles);
    if (found !== null) answers.set(target.stops, { key, found });
    return found;
  };
}
