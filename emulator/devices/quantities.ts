function short(value: number): number {
  return Number(value.toPrecision(4));
}

export function hertz(hz: number): string {
  if (hz >= 1e6) return `${short(hz / 1e6)} MHz`;
  return hz >= 1e3 ? `${short(hz / 1e3)} kHz` : `${short(hz)} Hz`;
}

export function seconds(ns: number): string {
  if (ns >= 1e9) return `${short(ns / 1e9)} s`;
  return ns >= 1e6 ? `${short(ns / 1e6)} ms` : `${short(ns / 1e3)} µs`;
}
