import type { Attributes, DescriptorKind, Rights } from "../../../main/api/inspect";
import { hexDigits, type Text, text } from "../../frame";

export const KINDS: Readonly<Record<DescriptorKind, Text>> = {
  fault: text("Invalid", "无效"),
  section: text("Section", "段"),
  coarse: text("Coarse table", "粗页表"),
  fine: text("Fine table", "细页表"),
  large: text("Large page", "大页"),
  small: text("Small page", "小页"),
  tiny: text("Tiny page", "极小页"),
};

const RIGHTS: Readonly<Record<Rights, Text>> = {
  rw: text("read-write", "读写"),
  r: text("read-only", "只读"),
  none: text("no access", "禁止访问"),
};

export function rightsOf({ privileged, user }: Attributes): Text {
  if (privileged === user) return RIGHTS[user];
  if (user === "r") return text("User read-only", "用户只读");
  return privileged === "rw" ? text("privileged", "仅特权") : text("privileged read", "特权只读");
}

export function cachingOf({ cacheable, bufferable }: Pick<Attributes, "cacheable" | "bufferable">): Text {
  if (cacheable) return bufferable ? text("write-back", "写回") : text("write-through", "写通");
  return bufferable ? text("buffered", "仅写缓冲") : text("uncached", "不缓存");
}

export function addressRange(start: number, size: number): string {
  return `${hexDigits(start)}–${hexDigits(start + size - 1)}`;
}

/** In the largest unit that needs no rounding: 3264 MB is a count of sections, and 3.188 GB is not. */
export function exactSize(bytes: number): string {
  const units = ["B", "KB", "MB", "GB"];
  const power = units.findLastIndex((_, index) => bytes % 1024 ** index === 0);
  return `${bytes / 1024 ** power} ${units[power]}`;
}
