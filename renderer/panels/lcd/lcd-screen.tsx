import { type CSSProperties, type ReactNode, useEffect, useRef } from "react";
import type { DisplayState, Picture } from "../../../main/api/peripherals";
import { classes } from "../../components";
import { call, useText, useView } from "../../frame";
import { useTouch } from "./use-touch";
import "./lcd.css";

/** The board's panel, as large as fits in its parent. Dragging on it is the pen. */
export function LcdScreen({ state }: { state: DisplayState }): ReactNode {
  const t = useText();
  const canvas = useRef<HTMLCanvasElement>(null);
  const touchable = useView("peripherals.controls", {})?.analog?.touch ?? false;
  const touch = useTouch();
  const refresh = useRefresh(canvas);
  const { width, height, stamp, mode } = state;
  useEffect(refresh, [width, height, stamp]);
  return (
    <div className="lcd-screen" style={{ "--lcd-ratio": width / height } as CSSProperties}>
      <canvas
        ref={canvas}
        className={classes(touchable && "lcd-touchable")}
        role="img"
        aria-label={t("LCD", "液晶屏")}
        {...(touchable ? touch : {})}
      />
      {!mode && <span className="lcd-off">{t("LCD off", "LCD 未开启")}</span>}
    </div>
  );
}

let asked: Promise<Picture | null> | null = null;

/** The board and the LCD panel ask in the same frame, and share the answer. */
function nextPicture(): Promise<Picture | null> {
  if (asked) return asked;
  asked = call("lcd.picture", {}).catch(() => null);
  queueMicrotask(() => {
    asked = null;
  });
  return asked;
}

/** Asks for one picture at a time, so that a slow window drops frames instead of queueing them. */
function useRefresh(canvas: { readonly current: HTMLCanvasElement | null }): () => void {
  const flight = useRef({ busy: false, stale: false }).current;
  async function fetchPictures(): Promise<void> {
    flight.busy = true;
    while (flight.stale) {
      flight.stale = false;
      // The program may be unloaded meanwhile.
      const picture = await nextPicture();
      if (picture && canvas.current) draw(canvas.current, picture);
    }
    flight.busy = false;
  }
  return () => {
    flight.stale = true;
    if (!flight.busy) void fetchPictures();
  };
}

function draw(canvas: HTMLCanvasElement, { width, height, rgb }: Picture): void {
  const image = new ImageData(width, height);
  const { data } = image;
  for (let from = 0, to = 0; from < rgb.length; ) {
    data[to++] = rgb[from++];
    data[to++] = rgb[from++];
    data[to++] = rgb[from++];
    data[to++] = 0xff;
  }
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}
