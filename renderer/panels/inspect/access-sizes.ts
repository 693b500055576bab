import { text } from "../../frame";

export const ACCESS_SIZES = [
  { value: 1, label: text("Byte", "字节") },
  { value: 2, label: text("Half", "半字") },
  { value: 4, label: text("Word", "字") },
] as const;
