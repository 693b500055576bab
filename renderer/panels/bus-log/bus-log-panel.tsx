import { Cable } from "lucide-react";
import { type ReactNode, useLayoutEffect, useRef } from "react";
import type { BusName, Transaction } from "../../../main/api/peripherals";
import {
  Badge,
  classes,
  EmptyState,
  memoByValue,
  NoProgram,
  PanelBody,
  Segmented,
  Spacer,
  Table,
  Toolbar,
} from "../../components";
import { hexDigits, text, useRemembered, useText, useView } from "../../frame";
import { MomentLink } from "../inspect/moment-link";
import "./bus-log.css";

const IIC_HINT = text(
  "Each transfer on SCL and SDA shows here. The EEPROM answers at 0x50.",
  "SCL、SDA 上的每次传输都会显示在这里。EEPROM 的地址是 0x50。",
);
const NEAR_THE_END_PX = 30;

export function BusLogPanel(): ReactNode {
  const t = useText();
  const [chosen, choose] = useRemembered<BusName>("bus-log.bus", "iic");
  const { buses = [], spiSelect } = useView("peripherals.controls", {}) ?? {};
  const bus = buses.includes(chosen) ? chosen : "iic";
  const log = useView("bus.log", { bus });
  if (!log) return <NoProgram icon={Cable} hint={IIC_HINT} />;
  const spiHint = text(
    `Each command to the serial flash shows here. Its chip select is ${spiSelect}.`,
    `发给串行 Flash 的每条命令都会显示在这里。它的片选是 ${spiSelect}。`,
  );
  const options = buses.map((value) => ({ value, label: value.toUpperCase() }));
  return (
    <>
      <Toolbar>
        <Segmented label={text("Bus", "总线")} value={bus} options={options} onChange={choose} />
        <Spacer />
        <span className="bus-legend">
          <span className="bus-address">{bus === "iic" ? t("Address", "地址") : t("Command", "命令")}</span>
          <span className="bus-sent">{t("Sent", "发送")}</span>
          <span className="bus-received">{t("Received", "接收")}</span>
          {bus === "iic" && <span className="bus-refused">{t("No ACK", "无应答")}</span>}
        </span>
      </Toolbar>
      {log.length > 0 ? (
        <Transactions log={log} />
      ) : (
        <EmptyState
          icon={Cable}
          title={text("Nothing on the bus yet", "总线上还没有传输")}
          hint={bus === "iic" ? IIC_HINT : spiHint}
        />
      )}
    </>
  );
}

function Transactions({ log }: { log: readonly Transaction[] }): ReactNode {
  const t = useText();
  const body = useRef<HTMLDivElement>(null);
  const following = useRef(true);
  useLayoutEffect(() => {
    if (following.current) body.current?.scrollTo({ top: body.current.scrollHeight });
  });
  return (
    <PanelBody
      ref={body}
      onScroll={({ currentTarget: { scrollHeight, scrollTop, clientHeight } }) => {
        following.current = scrollHeight - scrollTop - clientHeight < NEAR_THE_END_PX;
      }}
    >
      <Table className="bus-log" columns={[{ number: t("Time", "时刻") }, t("Meaning", "含义"), t("Bytes", "字节")]}>
        {log.map((transaction) => (
          <Row key={transaction.timeNs} {...transaction} />
        ))}
      </Table>
    </PanelBody>
  );
}

const Row = memoByValue(function Row({ timeNs, meaning, failed, bytes, length, repeats }: Transaction): ReactNode {
  const t = useText();
  return (
    <tr>
      <td className="number">
        <MomentLink timeNs={timeNs} />
      </td>
      <td className={classes(failed && "bus-failed")}>
        {t(meaning)} {repeats > 1 && <Badge>× {repeats}</Badge>}
      </td>
      <td className="mono bus-bytes">
        {bytes.map(({ value, role, refused }, n) => (
          <span key={n} className={classes(`bus-${role}`, refused && "bus-refused")}>
            {hexDigits(value, 2)}
          </span>
        ))}
        {length > bytes.length && <span className="muted">+{length - bytes.length}</span>}
      </td>
    </tr>
  );
});
