import type { EditorView } from "@codemirror/view";
import type { MenuItem } from "../components";
import { notify, text } from "../frame";
import { formatKeys } from "../frame/keys";

async function paste(view: EditorView): Promise<void> {
  try {
    view.dispatch(view.state.replaceSelection(await navigator.clipboard.readText()), { userEvent: "input.paste" });
    view.focus();
  } catch {
    const keys = formatKeys("Mod+V");
    notify("info", text(`The browser allows pasting only with ${keys}.`, `浏览器只允许用 ${keys} 粘贴。`));
  }
}

export function clipboardItems(view: EditorView): MenuItem[] {
  const exec = (command: string) => (): void => {
    view.focus();
    document.execCommand(command);
  };
  return [
    { label: text("Cut", "剪切"), keys: formatKeys("Mod+X"), run: exec("cut") },
    { label: text("Copy", "复制"), keys: formatKeys("Mod+C"), run: exec("copy") },
    { label: text("Paste", "粘贴"), keys: formatKeys("Mod+V"), run: () => paste(view) },
  ];
}
