import { type DOMAttributes, type PointerEvent, useRef } from "react";
import { call } from "../../frame";

/** A click lasts at least this long on the board, however slowly that is running. */
const SHORTEST_TOUCH_NS = 50e6;
const MOVE_INTERVAL_MS = 16;

type Event = PointerEvent<HTMLCanvasElement>;

/** Handlers that turn the mouse on a canvas into the pen on the panel. */
export function useTouch(): DOMAttributes<HTMLCanvasElement> {
  const pen = useRef<{ movedMs: number } | null>(null);

  function press({ currentTarget: canvas, clientX, clientY }: Event): void {
    const box = canvas.getBoundingClientRect();
    const x = Math.floor(((clientX - box.left) * canvas.width) / box.width);
    const y = Math.floor(((clientY - box.top) * canvas.height) / box.height);
    void call("machine.input", { input: { kind: "touch", at: { x, y } } });
  }

  return {
    onPointerDown(event) {
      if (event.button !== 0) return;
      event.currentTarget.setPointerCapture(event.pointerId);
      pen.current = { movedMs: event.timeStamp };
      press(event);
    },
    onPointerMove(event) {
      if (!pen.current || event.timeStamp - pen.current.movedMs < MOVE_INTERVAL_MS) return;
      pen.current.movedMs = event.timeStamp;
      press(event);
    },
    onLostPointerCapture() {
      if (!pen.current) return;
      pen.current = null;
      void call("machine.input", { input: { kind: "touch", at: null }, heldNs: SHORTEST_TOUCH_NS });
    },
  };
}
