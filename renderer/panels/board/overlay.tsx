import type { CSSProperties, ReactNode } from "react";
import type { BoardState, KeyState, LedState } from "../../../main/api/board";
import { ContextMenu, type MenuItem, memoByValue } from "../../components";
import { text, useText } from "../../frame";
import { BoardKnob } from "../analog/potentiometer";
import { BoardBuzzer } from "../buzzer/buzzer";
import { sendInput } from "../inspect/actions";
import { explain, WHY } from "../interrupts/subject";
import { BoardScreen } from "../lcd/lcd-panel";
import { release, setKey, touch } from "./keys";
import { BEZEL, type Box, type Layout } from "./layout";

const PRESSING_KEYS = [" ", "Enter"];

function place({ x, y, width, height }: Box, inset = 0): CSSProperties {
  const scaled = (length: number): string => `calc(${length}px * var(--scale))`;
  return {
    left: scaled(x + inset),
    top: scaled(y + inset),
    width: scaled(width - 2 * inset),
    height: scaled(height - 2 * inset),
  };
}

/** Real buttons and live components, over their places in the drawing. */
export function Overlay({ board, layout }: { board: BoardState; layout: Layout }): ReactNode {
  return (
    <>
      {board.keys.map((key, n) => (
        <KeyButton key={key.name} at={layout.keys[n]} state={key} digit={n + 1} />
      ))}
      {board.keypad.map((key, n) => (
        <KeyButton key={key.name} at={layout.keypad[n]} state={key} />
      ))}
      {board.leds.map((led, n) => (
        <LedLabel key={led.name} at={layout.leds[n]} led={led} />
      ))}
      <Fittings layout={layout} wired={board.wired} />
    </>
  );
}

/** The parts that follow the machine by themselves. */
const Fittings = memoByValue(function Fittings({
  layout,
  wired,
}: {
  layout: Layout;
  wired: BoardState["wired"];
}): ReactNode {
  const reset = useText()("Reset button", "复位键");
  return (
    <>
      <button
        type="button"
        className="board-button"
        style={place(layout.reset)}
        aria-label={reset}
        title={reset}
        onClick={() => sendInput({ kind: "reset" })}
      />
      {layout.screen && (
        <div style={place(layout.screen, BEZEL)}>
          <BoardScreen />
        </div>
      )}
      {wired.buzzer && (
        <div style={place(layout.buzzer)}>
          <BoardBuzzer />
        </div>
      )}
      {wired.potentiometer && (
        <div style={place(layout.knob)}>
          <BoardKnob />
        </div>
      )}
    </>
  );
});

const KeyButton = memoByValue(function KeyButton({
  at,
  state,
  digit,
}: {
  at: Box;
  state: KeyState;
  digit?: number;
}): ReactNode {
  const t = useText();
  const { name, pin, source, down } = state;
  const items: MenuItem[] = [
    { label: down ? text("Release", "松开") : text("Hold down", "按住不放"), run: () => setKey(name, !down) },
    { label: WHY, run: () => explain(name) },
  ];
  const wiring = [name, pin, source].filter(Boolean).join(" · ");
  const shortcut = digit ? t(`Alt+${digit} presses it. `, `Alt+${digit} 可按下此键。`) : "";
  return (
    <ContextMenu groups={() => [items]}>
      <button
        type="button"
        className="board-button"
        style={place(at)}
        aria-label={name}
        aria-pressed={down}
        title={`${wiring}\n${shortcut}${t("Shift+click holds it down.", "Shift+单击可按住不放。")}`}
        onPointerDown={(event) => {
          if (event.button !== 0) return;
          event.currentTarget.setPointerCapture(event.pointerId);
          touch(state, event.shiftKey);
        }}
        onLostPointerCapture={() => release(name)}
        onKeyDown={(event) => {
          if (!PRESSING_KEYS.includes(event.key)) return;
          event.preventDefault();
          if (!event.repeat) touch(state, event.shiftKey);
        }}
        onKeyUp={(event) => {
          if (!PRESSING_KEYS.includes(event.key)) return;
          event.preventDefault();
          release(name);
        }}
        onBlur={() => release(name)}
        onClick={(event) => {
          // A screen reader clicks with no pointer and no key.
          if (event.detail !== 0) return;
          touch(state, false);
          release(name);
        }}
      />
    </ContextMenu>
  );
});

const LedLabel = memoByValue(function LedLabel({
  at,
  led: { name, pin, brightness },
}: {
  at: Box;
  led: LedState;
}): ReactNode {
  const t = useText();
  const percent = Math.round(100 * brightness);
  const dimmed = t(`lit ${percent}% of the time`, `${percent}% 的时间点亮`);
  const state = brightness === 0 ? t("dark", "熄灭") : brightness === 1 ? t("lit", "点亮") : dimmed;
  return <span role="img" style={place(at)} aria-label={name} data-lit={brightness > 0} title={`${pin} · ${state}`} />;
});
