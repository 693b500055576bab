import { AlarmClock, Zap } from "lucide-react";
import type { ReactNode } from "react";
import type { SourceState, TimerStatus } from "../../../main/api/board";
import type { MachineInput } from "../../../main/api/session";
import {
  Badge,
  Button,
  type Choice,
  classes,
  IconButton,
  memoByValue,
  Segmented,
  Select,
  Table,
  type Tone,
} from "../../components";
import { call, formatDuration, formatFrequency, type Text, text, useText, useView } from "../../frame";
import { explain } from "./subject";

const DRIVES: readonly Choice<0 | 1 | null>[] = [
  { value: null, label: text("Free", "释放") },
  { value: 0, label: text("Low", "低") },
  { value: 1, label: text("High", "高") },
];

const PERIODS_NS = [0, 1e4, 1e5, 1e6, 1e7, 1e8, 5e8, 1e9];

const TIMER_STATES: Readonly<Record<TimerStatus["state"], readonly [Tone, Text]>> = {
  stopped: ["neutral", text("stopped", "停止")],
  running: ["success", text("running", "运行")],
  held: ["danger", text("held", "受阻")],
  finished: ["accent", text("finished", "已结束")],
};

function send(input: MachineInput): void {
  void call("machine.input", { input });
}

function PathLink({ source }: { source: string }): ReactNode {
  const t = useText();
  return (
    <Button variant="link" title={t("Show its path", "查看它的通路")} onClick={() => explain(source)}>
      {source}
    </Button>
  );
}

function Head({ titles }: { titles: readonly string[] }): ReactNode {
  return (
    <thead>
      <tr>
        {titles.map((title) => (
          <th key={title}>{title}</th>
        ))}
      </tr>
    </thead>
  );
}

export function PinTable(): ReactNode {
  const t = useText();
  const pins = useView("interruptPins", {}) ?? [];
  return (
    <Table className="interrupt-table">
      <Head
        titles={[
          t("Source", "中断源"),
          t("Pin", "引脚"),
          t("Set to", "设置"),
          t("Level", "电平"),
          t("Drive", "外部驱动"),
        ]}
      />
      <tbody>
        {pins.map(({ name, source, keys, level, driven, setting, selected }) => (
          <tr key={name}>
            <td>
              <PathLink source={source} />
            </td>
            <td>
              {name} {keys.length > 0 && <Badge>{keys.length > 1 ? t("keypad", "键盘") : keys[0]}</Badge>}
            </td>
            <td className={classes(!selected && "muted")}>{t(setting)}</td>
            <td className="mono">{level}</td>
            <td>
              <Segmented
                label={text(`Drive ${name}`, `驱动 ${name}`)}
                value={driven}
                options={DRIVES}
                onChange={(chosen) => send({ kind: "pin", name, level: chosen })}
              />
            </td>
          </tr>
        ))}
      </tbody>
    </Table>
  );
}

export function TimerTable(): ReactNode {
  const t = useText();
  const timers = useView("timers", {}) ?? [];
  return (
    <Table className="interrupt-table">
      <Head
        titles={[
          t("Timer", "定时器"),
          t("State", "状态"),
          t("Count", "计数"),
          t("Period", "周期"),
          t("Expire", "到期"),
        ]}
      />
      <tbody>
        {timers.map((timer, n) => (
          <TimerRow key={timer.name} timer={timer} n={n} />
        ))}
      </tbody>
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
          onClick={() => send({ kind: "expire-timer", timer: n })}
        />
      </td>
    </tr>
  );
});

export function SourceTable({ sources }: { sources: readonly SourceState[] }): ReactNode {
  const t = useText();
  return (
    <Table className="interrupt-table">
      <Head titles={[t("Source", "中断源"), t("State", "状态"), t("Taken", "已响应"), t("Raise", "触发")]} />
      <tbody>
        {sources.map((source) => (
          <SourceRow key={source.name} source={source} />
        ))}
      </tbody>
    </Table>
  );
}

const SourceRow = memoByValue(function SourceRow({ source }: { source: SourceState }): ReactNode {
  const t = useText();
  return (
    <tr>
      <td className={classes(source.parent && "sub-source")} title={t(source.title)}>
        <PathLink source={source.name} />
      </td>
      <td className="source-state">
        {source.unmasked ? (
          <Badge tone="success">{t("unmasked", "未屏蔽")}</Badge>
        ) : (
          <span className="muted">{t("masked", "已屏蔽")}</span>
        )}{" "}
        {source.pending && <Badge tone="warning">{t("pending", "挂起")}</Badge>}
      </td>
      <td className="mono">{source.taken || ""}</td>
      <td>
        <Raise name={source.name} periodNs={source.periodNs} />
      </td>
    </tr>
  );
});

/** Raises a source once, or again and again. */
export const Raise = memoByValue(function Raise({ name, periodNs }: Pick<SourceState, "name" | "periodNs">): ReactNode {
  const periods = [...new Set([...PERIODS_NS, periodNs])].map((value) => {
    const period = formatDuration(value);
    return { value, label: value === 0 ? text("No repeat", "不重复") : text(`Every ${period}`, `每 ${period}`) };
  });
  return (
    <span className="raise">
      <IconButton
        icon={Zap}
        label={text(`Raise ${name} once`, `触发一次 ${name}`)}
        onClick={() => send({ kind: "inject", source: name })}
      />
      <Select
        label={text(`Raise ${name} periodically`, `周期性触发 ${name}`)}
        value={periodNs}
        options={periods}
        onChange={(chosen) => send({ kind: "inject", source: name, periodNs: chosen })}
      />
    </span>
  );
});
