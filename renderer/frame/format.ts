/** Upper-case digits, unsigned, with no prefix: for columns of numbers. */
export function hexDigits(value: number, digits = 8): string {
  return (value >>> 0).toString(16).toUpperCase().padStart(digits, "0");
}

export function hex(value: number, digits = 8): string {
  return `0x${hexDigits(value, digits)}`;
}

function scaled(value: number, step: number, units: readonly string[]): string {
  let [rest, unit] = [value, 0];
  for (; Math.abs(rest) >= step && unit < units.length - 1; unit++) rest /= step;
  return `${Number(rest.toPrecision(4))} ${units[unit]}`;
}

export function formatDuration(ns: number): string {
  return scaled(ns, 1000, ["ns", "µs", "ms", "s"]);
}

export function formatFrequency(hz: number): string {
  return scaled(hz, 1000, ["Hz", "kHz", "MHz", "GHz"]);
}

export function formatSize(bytes: number): string {
  return scaled(bytes, 1024, ["B", "KB", "MB", "GB"]);
}

/** Empty for a file at the top of the lab. */
export function folderName(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

export function fileName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}
