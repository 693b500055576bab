import { type Text, text } from "../../frame";

const NAMES = new Map([
  ["mode", text("Mode", "模式")],
  ["handler", text("Handler", "处理程序")],
  ["core stopped", text("Halted", "内核停止")],
  ["own core clock", text("On FCLK", "使用 FCLK")],
]);

/** Pins, keys and lamps keep their own names. */
export function trackName(name: string): Text {
  return NAMES.get(name) ?? text(name, name);
}
