import { type ReactNode, useState } from "react";
import { Button, Dialog, Input, showDialog } from "../../components";
import { call, openFile, text, useText } from "../../frame";

export const RECORD_TITLE = text("Make a scenario from this run…", "根据本次运行生成测试场景…");

function RecordDialog({ close }: { close(title: string | null): void }): ReactNode {
  const t = useText();
  const [title, setTitle] = useState("");
  const accept = (): void => void (title.trim() && close(title));
  const footer = (
    <>
      <Button onClick={() => close(null)}>{t("Cancel", "取消")}</Button>
      <Button variant="primary" disabled={!title.trim()} onClick={accept}>
        {t("Make scenario", "生成场景")}
      </Button>
    </>
  );
  return (
    <Dialog title={text("New scenario", "新场景")} footer={footer} onClose={() => close(null)}>
      <p className="scenario-about">
        {t(
          "It repeats the keys, touches and typing of this run, and expects the LEDs and text that followed. You can edit it afterwards.",
          "场景会重复本次运行中的按键、触摸和键入，并检查随后的 LED 状态和输出文字。生成之后可以再编辑。",
        )}
      </p>
      <div className="field-control">
        <Input
          label={text("Title", "标题")}
          placeholder={t("Title", "标题")}
          maxLength={100}
          value={title}
          onChange={setTitle}
          onEnter={accept}
          autoFocus
        />
      </div>
    </Dialog>
  );
}

export async function recordScenario(): Promise<void> {
  await call("machine.pause", {});
  const title = await showDialog<string | null>((close) => <RecordDialog close={close} />);
  if (title !== null) openFile(await call("scenarios.record", { title }));
}
