import type { ReactNode } from "react";
import { Dialog, Table } from "../components";
import { text, useApp, useText } from "../frame";
import { allCommands } from "../frame/commands";
import { formatKeys } from "../frame/keys";

export function ShortcutsDialog({ close }: { close(): void }): ReactNode {
  const t = useText();
  const commands = allCommands().filter((command) => command.keys);
  const half = Math.ceil(commands.length / 2);
  return (
    <Dialog title={text("Keyboard shortcuts", "键盘快捷键")} width={720} onClose={close}>
      <div className="shortcuts">
        {[commands.slice(0, half), commands.slice(half)].map((column) => (
          <Table key={column[0].id}>
            <tbody>
              {column.map(({ id, title, keys }) => (
                <tr key={id}>
                  <td>{t(title)}</td>
                  <td className="number">
                    <kbd>{formatKeys(keys)}</kbd>
                  </td>
                </tr>
              ))}
            </tbody>
          </Table>
        ))}
      </div>
      <p className="muted">
        {t(
          "Tab indents in the editor. To leave it, press Escape and then Tab.",
          "在编辑器中 Tab 用于缩进。要离开编辑器，请先按 Esc 再按 Tab。",
        )}
      </p>
      <p className="muted">{t("Alt+1 to Alt+6 press the board's keys.", "Alt+1 到 Alt+6 可按下开发板上的按键。")}</p>
    </Dialog>
  );
}

export function AboutDialog({ close }: { close(): void }): ReactNode {
  const t = useText();
  const version = useApp((app) => app.version);
  return (
    <Dialog title={`Steppingstone ${version}`} width={400} onClose={close}>
      <p>{t("An IDE for bare-metal ARM labs, with the board inside it.", "内置开发板的 ARM 裸机实验 IDE。")}</p>
      <p className="muted">
        {t(
          "Named after the S3C2440's 4 KB boot SRAM. MIT licence.",
          "名字来自 S3C2440 的 4 KB 启动 SRAM。MIT 许可证。",
        )}
      </p>
    </Dialog>
  );
}
