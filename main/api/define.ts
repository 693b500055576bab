import type * as z from "zod";

/**
 * How often a subscribed view is looked at while the machine runs. What the board puts out is `prompt`, a picture
 * that scrolls is `moving`, and numbers and lists change no faster than is `readable`, since each change costs a layout.
 */
export type Pace = "prompt" | "moving" | "readable";

/** One request: the schema that checks its input where it enters main, and the type of its answer. */
export interface Request<Schema extends z.ZodType = z.ZodType, Output = unknown> {
  readonly input: Schema;
  readonly pace: Pace;
  /** Never set: it only carries the type. */
  readonly output?: Output;
}

export type Requests = Readonly<Record<string, Request>>;
export type InputOf<R extends Request> = z.input<R["input"]>;
export type OutputOf<R extends Request> = Exclude<R["output"], undefined>;

/** `request<Answer>()(schema)`. An answer is JSON, and may hold `Uint8Array`s; use `null` for none. */
export function request<Output>(): <Schema extends z.ZodType>(input: Schema, pace?: Pace) => Request<Schema, Output> {
  return (input, pace = "readable") => ({ input, pace });
}

/** Serves requests in the main process. */
export type Handlers<R extends Requests> = {
  readonly [Name in keyof R]: (input: z.output<R[Name]["input"]>) => OutputOf<R[Name]> | Promise<OutputOf<R[Name]>>;
};

/** Serves requests in the emulator's worker, between two slices of a run. */
export type MachineHandlers<R extends Requests, Target> = {
  readonly [Name in keyof R]: (target: Target, input: z.output<R[Name]["input"]>) => OutputOf<R[Name]>;
};

/** The same for commands, which may take their time to answer. */
export type CommandHandlers<R extends Requests, Target> = {
  readonly [Name in keyof R]: (
    target: Target,
    input: z.output<R[Name]["input"]>,
  ) => OutputOf<R[Name]> | Promise<OutputOf<R[Name]>>;
};
