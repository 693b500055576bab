import type { Picture } from "../../../main/api/peripherals";
import { call, subscribeView } from "../../frame";

const canvases = new Set<HTMLCanvasElement>();
let unsubscribe: (() => void) | null = null;
let fetching = false;
let stale = false;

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
  const image = new ImageData(width, height);
  const { data } = image;
  for (let from = 0, to = 0; from < rgb.length; ) {
    data[to++] = rgb[from++];
    data[to++] = rgb[from++];
    data[to++] = rgb[from++];
    data[to++] = 0xff;
  }
  for (const canvas of canvases) {
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    canvas.getContext("2d", { alpha: false })?.putImageData(image, 0, 0);
  }
}
