import type { ComponentType } from "react";

/** Buttons that other areas add to the terminal's toolbar. They are shown for UARTs, and told which is in front. */
export const SERIAL_TOOLS: readonly ComponentType<{ port: number }>[] = [];
