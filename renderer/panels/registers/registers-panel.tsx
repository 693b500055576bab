import type { ReactNode } from "react";
import { classes, NoProgram, PanelBody, Segmented, Select, Spacer, Toolbar } from "../../components";
import { text, useRemembered, useView } from "../../frame";
import { useAtPreviousStop } from "../inspect/use-previous-stop";
import { BankTables } from "./bank-table";
import { type Radix, RegisterLine } from "./register-value";
import { StatusLine } from "./status-line";
import "./registers.css";

const SCOPES = [
  { value: false, label: text("This mode", "当前模式") },
  { value: true, label: text("All banks", "全部分组") },
];
const RADIXES = [
  { value: "hex", label: text("Hexadecimal", "十六进制") },
  { value: "unsigned", label: text("Unsigned", "无符号十进制") },
  { value: "signed", label: text("Signed", "有符号十进制") },
  { value: "binary", label: text("Binary", "二进制") },
] as const;

export function RegistersPanel(): ReactNode {
  const now = useView("registers", {});
  const fields = useView("statusFields", {});
  const before = useAtPreviousStop(now);
  const [allBanks, setAllBanks] = useRemembered("registers.banks", false);
  const [radix, setRadix] = useRemembered<Radix>("registers.radix", "hex");
  if (!now || !fields) return <NoProgram />;
  return (
    <>
      <Toolbar>
        <Segmented
          label={text("Registers shown", "显示范围")}
          value={allBanks}
          options={SCOPES}
          onChange={setAllBanks}
        />
        <Spacer />
        <Select label={text("Number format", "数制")} value={radix} options={RADIXES} onChange={setRadix} />
      </Toolbar>
      <PanelBody className="registers">
        {allBanks ? (
          <BankTables now={now} before={before} radix={radix} />
        ) : (
          <>
            <div className={classes("register-grid", radix === "binary" && "binary")}>
              {now.current.map((register, index) => (
                <RegisterLine key={register.name} register={register} before={before?.current[index]} radix={radix} />
              ))}
            </div>
            <StatusLine name="cpsr" value={now.cpsr} before={before?.cpsr} fields={fields} />
            {now.spsr !== null && (
              <StatusLine name="spsr" value={now.spsr} before={before?.spsr ?? undefined} fields={fields} />
            )}
          </>
        )}
      </PanelBody>
    </>
  );
}
