import type { Picture } from "../../../main/api/peripherals";
import { call, subscribeView } from "../../frame";

const OPAQUE = 0xff << 24;

const canvases = new Set<HTMLCanvasElement>();
let unsubscribe: (() => void) | null = null;
let fetching = false;
let stale = false;
/** Used again for each picture of one size, which spares the collector. */
let image: ImageData | undefined;

/** Keeps a canvas showing the board's panel. All canvases share each picture. Returns the function that stops it. */
export function showPictures(canvas: HTMLCanvasElement): () => void {
  canvases.add(canvas);
  if (unsubscribe) void refresh();
  else unsubscribe = subscribeView("lcd.stamp", {}, refresh);
  return () => {
    canvases.delete(canvas);
    if (canvases.size > 0) return;
    unsubscribe?.();
    unsubscribe = null;
  };
}

/** Asks for one picture at a time, so that a slow window drops frames instead of queueing them. */
async function refresh(): Promise<void> {
  stale = true;
  if (fetching) return;
  fetching = true;
  while (stale) {
    stale = false;
    // The program may be unloaded meanwhile.
    const picture = await call("lcd.picture", {}).catch(() => null);
    if (picture) draw(picture);
  }
  fetching = false;
}

function draw({ width, height, rgb }: Picture): void {
  if (image?.width !== width || image.height !== height) image = new ImageData(width, height);
  const pixels = new Int32Array(image.data.buffer);
  for (let to = 0, from = 0; to < pixels.length; to++, from += 3) {
    pixels[to] = OPAQUE | (rgb[from + 2] << 16) | (rgb[from + 1] << 8) | rgb[from];
  }
  for (const canvas of canvases) {
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    canvas.getContext("2d", { alpha: false })?.putImageData(image, 0, 0);
  }
}
