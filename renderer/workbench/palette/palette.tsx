import "./palette.css";
import { Dialog } from "radix-ui";
import { type KeyboardEvent, type ReactNode, useEffect, useMemo, useState } from "react";
import { Input, showDialog } from "../../components";
import { outlineOf } from "../../editor/symbols";
import { type Text, text, useCursor, useText } from "../../frame";
import { findItems, type PaletteItem } from "./sources";

const PROMPT = text("File name, or > command, @ symbol, : line", "文件名，或 > 命令、@ 符号、: 行号");

const TYPE_A_LINE = text("Type a line number.", "请输入行号。");
const NO_MATCH = text("Nothing matches.", "没有匹配项。");

interface PaletteProps {
  readonly initial: string;
  readonly prompt: Text;
  find(typed: string): readonly PaletteItem[];
  close(chosen: PaletteItem | null): void;
}

function Palette({ initial, prompt, find, close }: PaletteProps): ReactNode {
  const t = useText();
  const [typed, setTyped] = useState(initial);
  const [at, setAt] = useState(0);
  const items = useMemo(() => find(typed), [find, typed]);

  useEffect(() => {
    document.getElementById(`palette-${at}`)?.scrollIntoView({ block: "nearest" });
  }, [at]);

  const move = (event: KeyboardEvent): void => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step || event.key === "Enter") event.preventDefault();
    if (step && items.length > 0) setAt((at + step + items.length) % items.length);
  };

  return (
    <Dialog.Root open onOpenChange={() => close(null)}>
      <Dialog.Portal>
        <Dialog.Overlay className="overlay palette-overlay" />
        <Dialog.Content className="dialog palette" aria-describedby={undefined}>
          <Dialog.Title className="visually-hidden">{t("Command palette", "命令面板")}</Dialog.Title>
          <Input
            autoFocus
            role="combobox"
            aria-expanded
            aria-controls="palette-list"
            aria-activedescendant={items[at] && `palette-${at}`}
            label={prompt}
            placeholder={t(prompt)}
            value={typed}
            onChange={(value) => {
              setTyped(value);
              setAt(0);
            }}
            onKeyDown={move}
            onEnter={() => items[at] && close(items[at])}
          />
          <div id="palette-list" role="listbox" aria-label={t("Matches", "匹配项")}>
            {items.map((item, index) => (
              <button
                key={item.id}
                id={`palette-${index}`}
                type="button"
                role="option"
                tabIndex={-1}
                aria-selected={index === at}
                onClick={() => close(item)}
              >
                {item.icon}
                <span className="truncate">{item.title}</span>
                <span className="truncate muted small spacer">{item.detail}</span>
                {item.keys && <kbd>{item.keys}</kbd>}
              </button>
            ))}
          </div>
          {items.length === 0 && <p className="muted">{t(/^[:：]/.test(typed) ? TYPE_A_LINE : NO_MATCH)}</p>}
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}

/** Lets the user choose from a list by typing, and runs the choice. */
export async function choose(prompt: Text, find: PaletteProps["find"], initial = ""): Promise<void> {
  const focused = document.activeElement;
  const chosen = await showDialog<PaletteItem | null>((close) => <Palette {...{ initial, prompt, find, close }} />);
  // Once the dialog is gone the focus goes back, and the choice may then move it on.
  await new Promise((resolve) => setTimeout(resolve));
  if (focused instanceof HTMLElement) focused.focus();
  await chosen?.run();
}

export async function openPalette(initial: string): Promise<void> {
  const { file } = useCursor.getState();
  const symbols = file === null ? Promise.resolve([]) : outlineOf(file).catch(() => []);
  // Keys typed while waiting would go to the editor, so only the list of symbols waits for them.
  let known = initial === "@" ? await symbols : [];
  void symbols.then((found) => {
    known = found;
  });
  await choose(PROMPT, (typed) => findItems(typed, known), initial);
}
