import { CircleCheck, CircleX, Hourglass } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { PathStage, PathState } from "../../../main/api/board";
import { Banner, Button, PanelBody } from "../../components";
import { hex, showPanel, useText } from "../../frame";
import { SourceLink } from "../inspect/source-link";
import { PathDiagram } from "./path-diagram";

/** Give it the source as its key, so that a new source starts with no stage chosen. */
export function PathView({ path }: { path: PathState }): ReactNode {
  const t = useText();
  const [chosen, setChosen] = useState<number | null>(null);
  const { stages, blockedAt, handling, verdict } = path;
  const stage = stages[chosen ?? blockedAt ?? stages.length - 1] ?? stages[0];
  const closed = chosen === null ? stages[blockedAt ?? -1]?.closed : stage.closed;
  const waiting = handling && blockedAt !== null && stages[blockedAt].closed?.opensWith === undefined;
  const [tone, Icon] =
    blockedAt === null
      ? (["success", CircleCheck] as const)
      : waiting
        ? (["warning", Hourglass] as const)
        : (["danger", CircleX] as const);
  return (
    <>
      <PanelBody>
        <PathDiagram path={path} selected={chosen} onSelect={(n) => setChosen(n === chosen ? null : n)} />
      </PanelBody>
      <Banner tone={tone} className="path-verdict">
        <Icon size={16} aria-hidden />
        <div>
          <p>{t(closed?.problem ?? verdict)}</p>
          <Facts stage={stage} />
        </div>
      </Banner>
    </>
  );
}

function Facts({ stage }: { stage: PathStage }): ReactNode {
  const t = useText();
  const { name, bits, value, writtenAt, handler, closed, line } = stage;
  if (handler !== undefined) {
    return (
      <p className="path-facts">
        <span className="muted">{t("The vector leads to", "向量指向")}</span>
        <SourceLink pc={handler} source={line} />
      </p>
    );
  }
  if (value === undefined) return null;
  const open = (): void => (writtenAt === undefined ? showPanel("registers") : showPanel("device-registers", name));
  return (
    <p className="path-facts">
      <Button variant="link" className="mono" onClick={open}>
        {name}
        {closed ? "" : bits}
      </Button>
      <span className="mono">
        {hex(value)}
        {closed?.opensWith !== undefined && <strong> → {hex(closed.opensWith)}</strong>}
      </span>
      {writtenAt !== undefined && (
        <span className="muted">
          {writtenAt < 0 ? t("never written by the program", "程序从未写过") : t("last written at ", "最后写入于 ")}
          {writtenAt >= 0 && <SourceLink pc={writtenAt} source={line} />}
        </span>
      )}
    </p>
  );
}
