import type { ReactNode } from "react";
import type { CpuRegister, Registers } from "../../../main/api/inspect";
import { classes, Table } from "../../components";
import { useText } from "../../frame";
import { type Radix, RegisterValue, ROLES } from "./register-value";

const BANKED = ["r8", "r9", "r10", "r11", "r12", "r13", "r14", "spsr"];
const FIQ_ONLY = BANKED.slice(0, 5);
const EVERY_MODE = BANKED.slice(5);

interface Props {
  readonly now: Registers;
  readonly before: Registers | null;
  readonly radix: Radix;
}

/** The registers that modes have of their own. Two small tables fit a narrow panel where the manual's one would not. */
export function BankTables({ now, before, radix }: Props): ReactNode {
  const t = useText();
  const current = now.mode === "SYS" ? "USR" : now.mode;
  const cell = (register: string, mode: string): ReactNode => {
    const name = `${register}_${mode.toLowerCase()}`;
    const found = find(now, name);
    return (
      <td key={name} title={found?.symbol ?? undefined}>
        {found && (
          <RegisterValue register={found} before={find(before, name)} radix={register === "spsr" ? "hex" : radix} />
        )}
      </td>
    );
  };
  return (
    <div className="bank-tables">
      <Table columns={[t("Mode", "模式"), ...EVERY_MODE.map(withRole)]}>
        {now.banks.map(({ mode }) => (
          <tr key={mode} className={classes(mode === current && "selected")} aria-current={mode === current}>
            <th scope="row">{mode === "USR" ? "USR, SYS" : mode}</th>
            {EVERY_MODE.map((register) => cell(register, mode))}
          </tr>
        ))}
      </Table>
      <Table columns={[t("Register", "寄存器"), t("Other modes", "其他模式"), "FIQ"]}>
        {FIQ_ONLY.map((register) => (
          <tr key={register}>
            <th scope="row">{register}</th>
            {["USR", "FIQ"].map((mode) => cell(register, mode))}
          </tr>
        ))}
      </Table>
    </div>
  );
}

function withRole(register: string): string {
  return ROLES[register] ? `${register} (${ROLES[register]})` : register;
}

function find(registers: Registers | null, name: string): CpuRegister | undefined {
  return registers?.banks.flatMap((bank) => bank.registers).find((register) => register.name === name);
}
