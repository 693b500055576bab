import type { PointerEvent, ReactNode } from "react";

const THUMB_PX = 28;

/** For the mouse only: the grid itself takes the keys. `share` is how far down it stands, from 0 to 1. */
export function ScrollBar({ share, onShare }: { share: number; onShare(share: number): void }): ReactNode {
  const follow = (event: PointerEvent<HTMLDivElement>): void => {
    const { top, height } = event.currentTarget.getBoundingClientRect();
    onShare(Math.min(Math.max((event.clientY - top - THUMB_PX / 2) / (height - THUMB_PX), 0), 1));
  };
  return (
    <div
      aria-hidden
      className="memory-scroll-bar"
      onPointerDown={(event) => {
        event.currentTarget.setPointerCapture(event.pointerId);
        if (event.target === event.currentTarget) follow(event);
      }}
      onPointerMove={(event) => event.currentTarget.hasPointerCapture(event.pointerId) && follow(event)}
    >
      <div style={{ height: THUMB_PX, top: `calc((100% - ${THUMB_PX}px) * ${share})` }} />
    </div>
  );
}
