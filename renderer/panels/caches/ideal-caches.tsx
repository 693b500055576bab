import { Layers } from "lucide-react";
import type { ReactNode } from "react";
import { EmptyState } from "../../components";
import { text } from "../../frame";

export function IdealCaches(): ReactNode {
  const hint = text(
    "They always hit and hold nothing. Choose exact caches in the lab's settings to watch them.",
    "它们总是命中，也不保存内容。在实验设置中选择精确 Cache 即可观察。",
  );
  return (
    <EmptyState icon={Layers} title={text("Caches and TLBs are ideal", "Cache 和 TLB 处于理想模式")} hint={hint} />
  );
}
