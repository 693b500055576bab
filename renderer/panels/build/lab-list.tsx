import { Folder, FolderTree } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Badge, EmptyState, Input, PanelBody } from "../../components";
import { call, useText } from "../../frame";
import { useBuild } from "./store";

const MOST_SHOWN = 500;

/** For a folder that holds many labs. */
export function LabList(): ReactNode {
  const t = useText();
  const labs = useBuild((state) => state.lab?.labs) ?? [];
  const [filter, setFilter] = useState("");
  if (labs.length === 0) {
    const hint = t(
      "Open a folder that holds several labs to choose among them here.",
      "打开包含多个实验的文件夹后，可在这里选择。",
    );
    return (
      <EmptyState
        icon={FolderTree}
        title={t("There are no labs inside this folder", "此文件夹下没有其他实验")}
        hint={hint}
      />
    );
  }
  const shown = labs.filter(({ folder }) => folder.toLowerCase().includes(filter.trim().toLowerCase()));
  return (
    <PanelBody>
      <div className="lab-list">
        <h2>{t(`This folder holds ${labs.length} labs`, `此文件夹包含 ${labs.length} 个实验`)}</h2>
        <p>{t("Choose one to open.", "请选择一个打开。")}</p>
        <Input
          label={t("Filter", "筛选")}
          placeholder={t("Filter", "筛选")}
          value={filter}
          onChange={setFilter}
          onEnter={() => shown[0] && call("build.openLab", { folder: shown[0].folder })}
        />
        {shown.slice(0, MOST_SHOWN).map(({ folder, kindTitle }) => (
          <button key={folder} type="button" onClick={() => call("build.openLab", { folder })}>
            <Folder size={15} aria-hidden />
            <span className="lab-list-name">{folder}</span>
            <Badge>{t(kindTitle)}</Badge>
          </button>
        ))}
        {shown.length === 0 && <p>{t("No lab has that in its name.", "没有名称匹配的实验。")}</p>}
        {shown.length > MOST_SHOWN && (
          <p>{t("Type part of a name to see the rest.", "输入部分名称以查看其余实验。")}</p>
        )}
      </div>
    </PanelBody>
  );
}
