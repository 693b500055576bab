import { CircleCheck, CircleX, Hourglass, Info, TriangleAlert } from "lucide-react";
import { type ReactNode, useCallback, useState } from "react";
import type { PathStage, PathState } from "../../../main/api/board";
import { Banner, Button, memoByValue, PanelBody } from "../../components";
import { hex, showPanel, useStatus, useText } from "../../frame";
import { SourceLink } from "../inspect/source-link";
import { PathDiagram } from "./path-diagram";

const MOODS = {
  idle: ["neutral", Info],
  open: ["success", CircleCheck],
  uncleared: ["warning", TriangleAlert],
  waiting: ["warning", Hourglass],
  stuck: ["danger", CircleX],
} as const;

/** Give it the source as its key, so that a new source starts with no stage chosen. */
export function PathView({ path }: { path: PathState }): ReactNode {
  const t = useText();
  const [chosen, setChosen] = useState<number | null>(null);
  const toggle = useCallback((stage: number) => setChosen((now) => (now === stage ? null : stage)), []);
  const idle = useStatus(({ instructions }) => instructions === 0) === true && chosen === null;
  const { stages, blockedAt, verdict } = path;
  const stage = stages[chosen ?? blockedAt ?? stages.length - 1] ?? stages[0];
  const [tone, Icon] = MOODS[idle ? "idle" : moodOf(path)];
  const hint = t(
    "Run the program to see it open these gates. The first that stays closed is explained here.",
    "运行程序，看它逐个打开这些关卡。第一个没有打开的关卡会在这里说明。",
  );
  return (
    <>
      <PanelBody className="path-body">
        <PathDiagram path={path} idle={idle} selected={chosen} onSelect={toggle} />
      </PanelBody>
      <Banner tone={tone} className="path-verdict">
        <Icon size={16} aria-hidden />
        <div>
          <p>{idle ? hint : t(stage.closed?.problem ?? verdict)}</p>
          {!idle && <Facts stage={stage} />}
        </div>
      </Banner>
    </>
  );
}

function moodOf({ stages, blockedAt, handling, uncleared }: PathState): keyof typeof MOODS {
  if (blockedAt === null) return uncleared ? "uncleared" : "open";
  const { closed, handler } = stages[blockedAt];
  return handling && closed?.opensWith === undefined && handler === undefined ? "waiting" : "stuck";
}

const Facts = memoByValue(function Facts({ stage }: { stage: PathStage }): ReactNode {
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
});
