import { ListOrdered } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { ExceptionRow } from "../../../main/api/board";
import {
  Badge,
  Button,
  EmptyState,
  memoByValue,
  NoProgram,
  PanelBody,
  Spacer,
  Table,
  type Tone,
  Toolbar,
} from "../../components";
import { call, formatDuration, text, useStatus, useText, useView } from "../../frame";
import { SourceLink } from "../inspect/source-link";
import { explain } from "./subject";
import "./interrupts.css";
import { EXCEPTION_NAMES } from "../inspect/exception-names";

const PAGE = 50;

const TONES: Readonly<Record<ExceptionRow["kind"], Tone>> = {
  reset: "neutral",
  undefined: "danger",
  swi: "neutral",
  "prefetch-abort": "danger",
  "data-abort": "danger",
  irq: "accent",
  fiq: "warning",
};

export function ExceptionsPanel(): ReactNode {
  const run = useStatus((status) => status.run);
  return <Log key={run} />;
}

function Log(): ReactNode {
  const t = useText();
  const [before, setBefore] = useState<number | null>(null);
  const log = useView("exceptions", { before, count: PAGE });
  if (!log) return <NoProgram icon={ListOrdered} />;
  const { total, rows } = log;
  if (total === 0) {
    const hint = text(
      "Run the program and press a key on the board. Each interrupt, SWI and abort is listed here.",
      "运行程序并按下开发板上的按键。每次中断、SWI 和中止都会列在这里。",
    );
    return <EmptyState icon={ListOrdered} title={text("No exception yet", "还没有发生异常")} hint={hint} />;
  }
  const oldest = rows.at(-1)?.index ?? 0;
  return (
    <>
      <PanelBody>
        <Table className="exception-table">
          <thead>
            <tr>
              <th className="number">#</th>
              <th className="number">{t("Time", "时刻")}</th>
              <th>{t("Exception", "异常")}</th>
              <th>{t("Source", "中断源")}</th>
              <th className="number">{t("Latency", "响应延迟")}</th>
              <th className="number">{t("Returned after", "返回用时")}</th>
              <th>{t("Taken at", "发生位置")}</th>
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <Row key={row.index} row={row} />
            ))}
          </tbody>
        </Table>
      </PanelBody>
      {total > PAGE && (
        <Toolbar className="exception-pages">
          <span className="muted">{t(`${total} in all`, `共 ${total} 次`)}</span>
          <Spacer />
          <Button variant="quiet" disabled={before === null} onClick={() => setBefore(null)}>
            {t("Latest", "最新")}
          </Button>
          <Button variant="quiet" disabled={rows.length < PAGE || oldest === 0} onClick={() => setBefore(oldest)}>
            {t("Older", "更早")}
          </Button>
        </Toolbar>
      )}
    </>
  );
}

const Row = memoByValue(function Row({ row }: { row: ExceptionRow }): ReactNode {
  const t = useText();
  const { index, kind, source, raisedNs, enteredNs, returnedNs, running, pc, line } = row;
  const [tone, title] = [TONES[kind], EXCEPTION_NAMES[kind]];
  const unreturned = running ? <Badge tone="success">{t("running", "处理中")}</Badge> : t("no return", "未返回");
  return (
    <tr>
      <td className="number muted">{index + 1}</td>
      <td className="number">
        <Button
          variant="link"
          title={t("Go to this moment", "回到这一时刻")}
          onClick={() => call("history.goTo", { timeNs: enteredNs })}
        >
          {(enteredNs / 1e6).toFixed(3)} ms
        </Button>
      </td>
      <td>
        <Badge tone={tone}>{t(title)}</Badge>
      </td>
      <td>
        {source && (
          <Button variant="link" onClick={() => explain(source)}>
            {source}
          </Button>
        )}
      </td>
      <td className="number">{source && formatDuration(enteredNs - raisedNs)}</td>
      <td className="number">{returnedNs === null ? unreturned : formatDuration(returnedNs - enteredNs)}</td>
      <td>
        <SourceLink pc={pc} source={line} />
      </td>
    </tr>
  );
});
