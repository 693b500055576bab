import { text } from "../../frame";

export const EXCEPTION_NAMES = {
  irq: text("IRQ", "IRQ"),
  fiq: text("FIQ", "FIQ"),
  swi: text("SWI", "软中断"),
  "data-abort": text("Data abort", "数据中止"),
  "prefetch-abort": text("Prefetch abort", "预取中止"),
  undefined: text("Undefined instruction", "未定义指令"),
  reset: text("Reset", "复位"),
};
