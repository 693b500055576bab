import type { Text } from "./common";

/** What travels between a window and main, over either transport. */
export interface RequestMessage {
  readonly id: number;
  readonly name: string;
  readonly input: unknown;
}

export type MainMessage =
  | { readonly id: number; readonly value: unknown }
  | { readonly id: number; readonly error: Text }
  | { readonly event: string; readonly data: unknown };
