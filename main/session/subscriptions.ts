import { isDeepStrictEqual } from "node:util";
import type { ViewName } from "../api/contract";

/** With the burst that has to end first, this gives a little over 30 updates a second. */
const FRAME_MS = 26;
/** Counters and lists cannot be read faster than this, and each update costs the window a layout. */
const SLOW_VIEWS = new Set<string>(["status", "tracks", "breakpoints", "findings", "outputPorts"] satisfies ViewName[]);
const SLOW_FRAME_MS = 250;
/** What the board puts out must show at once. Any other view slows down while its answer stays the same. */
const PROMPT_VIEWS = new Set<string>(["board", "output", "lcd.state", "buzzer"] satisfies ViewName[]);
/** While the machine runs, a view waits this many times its own cost, so that no view can starve the machine. */
const REST_FACTOR = 8;

interface Subscription {
  readonly view: string;
  readonly input: unknown;
  sent?: unknown;
  dueMs: number;
}

/** The views that are on screen. Each is sent again only when its answer has changed. */
export class Subscriptions {
  private readonly byId = new Map<string, Subscription>();

  constructor(
    private readonly answer: (view: string, input: unknown) => unknown,
    private readonly send: (id: string, data: unknown) => void,
  ) {}

  add(id: string, view: string, input: unknown): void {
    const subscription = { view, input, dueMs: 0 };
    this.byId.set(id, subscription);
    this.update(id, subscription);
  }

  remove(id: string): void {
    this.byId.delete(id);
  }

  /** Makes every view due, so that the effect of an input is seen as soon as the machine has run. */
  hurry(): void {
    for (const subscription of this.byId.values()) subscription.dueMs = 0;
  }

  refresh(which: "all" | "due"): void {
    for (const [id, subscription] of this.byId) {
      if (which === "all" || performance.now() >= subscription.dueMs) this.update(id, subscription);
    }
  }

  private update(id: string, subscription: Subscription): void {
    const started = performance.now();
    const data = this.answer(subscription.view, subscription.input);
    const changed = !isDeepStrictEqual(data, subscription.sent);
    if (changed) {
      subscription.sent = data;
      this.send(id, data);
    }
    const slow = SLOW_VIEWS.has(subscription.view) || (!changed && !PROMPT_VIEWS.has(subscription.view));
    const frameMs = slow ? SLOW_FRAME_MS : FRAME_MS;
    subscription.dueMs = started + Math.max(frameMs, (performance.now() - started) * REST_FACTOR);
  }
}
