import { useRef, useState } from "react";
import { sendInput } from "../inspect/actions";

const SETTLE_MS = 500;

/** An input's voltage. While it is being changed, the value shown is the one asked for, so that a drag is smooth. */
export function useVolts(channel: number, actual: number, most: number): [number, (volts: number) => void] {
  const [asked, setAsked] = useState<number | null>(null);
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  function change(wanted: number): void {
    const volts = Math.round(Math.min(Math.max(wanted, 0), most) * 100) / 100;
    setAsked(volts);
    clearTimeout(timer.current);
    timer.current = setTimeout(() => setAsked(null), SETTLE_MS);
    sendInput({ kind: "analog", channel, volts });
  }
  return [asked ?? actual, change];
}
