import { type Text, text } from "../../frame";

const IN_CHINESE: Readonly<Record<string, string>> = {
  Vectors: "向量表",
  "Cache tags": "Cache 标记",
  "Steppingstone alias": "Steppingstone 镜像",
};

/** A region of the bus in words. Most are named by a datasheet, and read the same in both languages. */
export function regionName(name: string): Text {
  return text(name, IN_CHINESE[name] ?? name);
}
