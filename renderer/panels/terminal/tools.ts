import type { ComponentType } from "react";
import { SendFile } from "../serial/send-file";
import { TcpPort } from "../serial/tcp-port";

/** Buttons that other areas add to the terminal's toolbar. They are shown for UARTs, and told which is in front. */
export const SERIAL_TOOLS: readonly ComponentType<{ port: number }>[] = [SendFile, TcpPort];
