import { AlarmClock } from "lucide-react";
import type { ReactNode } from "react";
import type { TimerStatus } from "../../../main/api/board";
import { Badge, classes, IconButton, memoByValue, Table, type Tone } from "../../components";
import { formatDuration, formatFrequency, type Text, text, useText, useView } from "../../frame";
import { sendInput } from "../inspect/actions";
import { PathLink } from "./path-link";

const TIMER_STATES: Readonly<Record<TimerStatus["state"], readonly [Tone, Text]>> = {
  stopped: ["neutral", text("stopped", "停止")],
  running: ["success", text("running", "运行")],
  held: ["danger", text("held", "受阻")],
  finished: ["accent", text("finished", "已结束")],
};

export function TimerTable(): ReactNode {
  const t = useText();
  const timers = useView("timers", {}) ?? [];
  return (
    <Table
      className="interrupt-table"
      columns={[t("Timer", "定时器"), t("State", "状态"), t("Count", "计数"), t("Period", "周期"), t("Expire", "到期")]}
    >
      {timers.map((timer, n) => (
        <TimerRow key={timer.name} timer={timer} n={n} />
      ))}
    </Table>
  );
}

const TimerRow = memoByValue(function TimerRow({ timer, n }: { timer: TimerStatus; n: number }): ReactNode {
  const t = useText();
  const { name, state, count, reload, repeats, periodNs, duty } = timer;
  const [tone, title] = TIMER_STATES[state];
  const unused = state === "stopped" && reload === 0;
  const high = duty === null ? "" : t(`, ${Math.round(100 * duty)}% high`, `，占空比 ${Math.round(100 * duty)}%`);
  return (
    <tr>
      <td>
        <PathLink source={name} />
      </td>
      <td>
        <Badge tone={tone}>{t(title)}</Badge>
      </td>
      <td className={classes("timer-count", unused && "muted")}>
        <span className="mono">{unused ? "–" : `${count} / ${reload}`}</span>
        {!unused && <progress value={count} max={Math.max(1, count, reload)} aria-label={name} />}
      </td>
      <td className={classes(unused && "muted")}>
        {unused || periodNs === null ? "–" : formatDuration(periodNs)}
        {!unused && periodNs !== null && (
          <div className="muted small">{repeats ? formatFrequency(1e9 / periodNs) + high : t("one-shot", "单次")}</div>
        )}
      </td>
      <td>
        <IconButton
          icon={AlarmClock}
          label={text(`Expire ${name} now`, `让 ${name} 立即到期`)}
          onClick={() => sendInput({ kind: "expire-timer", timer: n })}
        />
      </td>
    </tr>
  );
});
