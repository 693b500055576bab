import { constants, getPriority, setPriority } from "node:os";

const USUAL = getPriority();
const LOW = Math.max(USUAL, constants.priority.PRIORITY_BELOW_NORMAL);

/**
 * At unlimited speed the emulator would take the time that the window needs to answer. Only on Linux can a thread
 * change its own priority from Node; Windows and macOS favour the front window by themselves.
 */
export function giveWayToWindow(giving: boolean): void {
  if (process.platform !== "linux") return;
  try {
    setPriority(giving ? LOW : USUAL);
  } catch {
    // Most users may not raise a priority again. A low one matters only while every core is busy.
  }
}
