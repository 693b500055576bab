import { FileUp, X } from "lucide-react";
import type { ReactNode } from "react";
import type { TransferProgress } from "../../../main/api/peripherals";
import { Badge, DropdownMenu, IconButton } from "../../components";
import { call, formatSize, pickFile, text, useText, useView } from "../../frame";
import { sendInput } from "../inspect/actions";

const OUTCOMES = {
  done: { tone: "success", words: text("XMODEM: sent", "XMODEM：已发送") },
  cancelled: { tone: "neutral", words: text("XMODEM: cancelled", "XMODEM：已取消") },
  failed: { tone: "danger", words: text("XMODEM: no answer", "XMODEM：对方无应答") },
} as const;

export async function sendFile(protocol: "raw" | "xmodem", port = 0): Promise<void> {
  const file = await pickFile("");
  if (file) await call("serial.sendFile", { port, bytes: file.bytes, protocol });
}

export function SendFile({ port }: { port: number }): ReactNode {
  const transfer = useView("serial.transfer", {});
  const choices = [
    { label: text("Send a file as it is…", "直接发送文件…"), run: () => sendFile("raw", port) },
    { label: text("Send a file by XMODEM…", "用 XMODEM 发送文件…"), run: () => sendFile("xmodem", port) },
  ];
  return (
    <>
      {transfer?.port === port && <Progress {...transfer} />}
      <DropdownMenu groups={() => [choices]}>
        <IconButton icon={FileUp} label={text("Send a file", "发送文件")} />
      </DropdownMenu>
    </>
  );
}

function Progress({ port, phase, sent, size }: TransferProgress): ReactNode {
  const t = useText();
  if (phase !== "waiting" && phase !== "sending")
    return <Badge tone={OUTCOMES[phase].tone}>{t(OUTCOMES[phase].words)}</Badge>;
  return (
    <>
      <Badge tone="accent" title={`${formatSize(sent)} / ${formatSize(size)}`}>
        {phase === "waiting"
          ? t("XMODEM: waiting", "XMODEM：等待中")
          : `XMODEM ${Math.floor((100 * sent) / Math.max(1, size))}%`}
      </Badge>
      <IconButton
        icon={X}
        label={text("Cancel the transfer", "取消传输")}
        onClick={() => sendInput({ kind: "xmodem", port, bytes: [] })}
      />
    </>
  );
}
