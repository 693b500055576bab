import { Cpu, type LucideIcon } from "lucide-react";
import type { ReactNode } from "react";
import { runCommand } from "../frame/commands";
import { showPanel } from "../frame/navigation";
import { useProblemSources } from "../frame/problems";
import { useBuilding, useStatus } from "../frame/status";
import { text, useText, type Words } from "../frame/text";
import { Button } from "./buttons";
import { EmptyState } from "./display";

/** What a machine panel shows while its view is `null`. */
export function NoProgram({ icon = Cpu, hint }: { icon?: LucideIcon; hint?: Words }): ReactNode {
  const t = useText();
  const loaded = useStatus(() => true);
  const building = useBuilding();
  const failed = useProblemSources(({ build }) => build?.some(({ severity }) => severity === "error"));
  // With a program loaded, the view is only on its way.
  if (loaded) return null;
  if (building) return <p className="empty-state">{t("Building…", "正在构建…")}</p>;
  if (failed) {
    return (
      <EmptyState
        icon={icon}
        title={text("The build failed", "构建失败")}
        hint={text("Mend the errors, then press F7.", "改正错误后按 F7 重新构建。")}
      >
        <Button variant="link" onClick={() => showPanel("problems")}>
          {t("Show the errors", "查看错误")}
        </Button>
      </EmptyState>
    );
  }
  return (
    <EmptyState icon={icon} title={text("No program is loaded", "尚未加载程序")} hint={hint}>
      <Button variant="link" onClick={() => runCommand("run.load")}>
        {t("Build and load", "构建并加载")}
      </Button>
    </EmptyState>
  );
}
