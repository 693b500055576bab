import { isDeepStrictEqual } from "node:util";
import type { Pace } from "../api/define";
import { TICK_MS } from "./pacer";

/** The time between two looks. Each is a whole number of ticks, so that slower views share a frame with faster ones. */
const PERIOD_MS: Readonly<Record<Pace, number>> = { prompt: TICK_MS, moving: 3 * TICK_MS, readable: 12 * TICK_MS };
/** While the machine runs, a view waits this many times its own cost, so that no view can starve the machine. */
const REST_FACTOR = 8;

export interface Watched {
  readonly view: string;
  readonly input: unknown;
  readonly pace: Pace;
}

interface Subscription extends Watched {
  sent?: unknown;
  dueMs: number;
}

/** The views that are on screen. Each is sent again only when its answer has changed. */
export class Subscriptions {
  /** When the eye can follow single instructions, every view keeps up with them. */
  slowMotion = false;
  private readonly byId = new Map<string, Subscription>();

  constructor(
    private readonly answer: (view: string, input: unknown) => unknown,
    private readonly send: (id: string, data: unknown) => void,
  ) {}

  add(id: string, watched: Watched): void {
    const subscription = { ...watched, dueMs: 0 };
    this.byId.set(id, subscription);
    this.update(id, subscription);
  }

  remove(id: string): void {
    this.byId.delete(id);
  }

  /** Makes every view due as soon as the machine has run. */
  hurry(): void {
    for (const subscription of this.byId.values()) subscription.dueMs = 0;
  }

  /** After an input, the board's answer gets a frame to itself, and the rest follow. */
  hurryPrompt(): void {
    const soon = performance.now() + PERIOD_MS.moving;
    for (const subscription of this.byId.values())
      subscription.dueMs = subscription.pace === "prompt" ? 0 : Math.min(subscription.dueMs, soon);
  }

  refresh(which: "all" | "due"): void {
    // One moment for all, so that views of one pace stay together and cost the window one frame.
    const nowMs = performance.now();
    for (const [id, subscription] of this.byId) {
      if (which === "all" || nowMs >= subscription.dueMs) this.update(id, subscription, nowMs);
    }
  }

  private update(id: string, subscription: Subscription, nowMs = performance.now()): void {
    const started = performance.now();
    const data = this.answer(subscription.view, subscription.input);
    const changed = !isDeepStrictEqual(data, subscription.sent);
    if (changed) {
      subscription.sent = data;
      this.send(id, data);
    }
    const restMs = (performance.now() - started) * REST_FACTOR;
    const periodMs = PERIOD_MS[this.slowMotion ? "prompt" : subscription.pace];
    // Due at a whole number of periods, wherever in one it was subscribed to.
    subscription.dueMs = (Math.floor((nowMs + restMs) / periodMs) + 1) * periodMs;
  }
}
