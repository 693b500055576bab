import type { ExceptionRecord } from "../../../../../emulator/devices/interrupts/exception-log";
import type { SourceTiming, Spread } from "../../../../api/inspect";

export function sourceTimings(records: readonly ExceptionRecord[]): SourceTiming[] {
  const bySource = new Map<string, ExceptionRecord[]>();
  for (const record of records) {
    const source = record.source ?? record.kind;
    const list = bySource.get(source) ?? [];
    bySource.set(source, list);
    list.push(record);
  }
  const timings = [...bySource].map(([source, list]) => ({
    source,
    count: list.length,
    latency: spread(list.flatMap((each) => (each.source === null ? [] : [[each.raisedNs, each.enteredNs]]))),
    duration: spread(list.flatMap((each) => (each.returnedNs === null ? [] : [[each.enteredNs, each.returnedNs]]))),
  }));
  return timings.sort((a, b) => a.source.localeCompare(b.source, "en", { numeric: true }));
}

function spread(spans: readonly (readonly [from: number, to: number])[]): Spread | null {
  if (spans.length === 0) return null;
  const found = { least: Number.POSITIVE_INFINITY, mean: 0, most: -1, mostAtNs: 0 };
  let sum = 0;
  for (const [from, to] of spans) {
    const length = to - from;
    sum += length;
    found.least = Math.min(found.least, length);
    if (length > found.most) [found.most, found.mostAtNs] = [length, from];
  }
  return { ...found, mean: sum / spans.length };
}
