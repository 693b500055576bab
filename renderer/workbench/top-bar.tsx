import { ChevronDown, Languages, LayoutGrid, Moon, Search, Sun } from "lucide-react";
import { Popover } from "radix-ui";
import type { ComponentType, ReactNode } from "react";
import { Button, IconButton, Segmented, Spacer } from "../components";
import {
  type Place,
  runCommand,
  showPanel,
  type Text,
  text,
  useApp,
  useBoard,
  useLab,
  useText,
  useTheme,
} from "../frame";
import { prefer } from "../frame/app-state";
import { allPanels, features } from "../frame/feature";
import { keysOf } from "../frame/keys";
import { desktop } from "../frame/transport";
import { useDock } from "./dock/controller";
import { applies, LAYOUT_IDS, LAYOUTS } from "./dock/layouts";
import { ErrorBoundary } from "./error-boundary";
import { MenuBar } from "./menus";

const LAYOUT_CHOICES = LAYOUT_IDS.map((value) => ({ value, label: LAYOUTS[value].title }));

const COLUMNS: readonly (readonly [Text, readonly Place[]])[] = [
  [text("Left and centre", "左侧和中间"), ["left", "center"]],
  [text("Bottom", "底部"), ["bottom"]],
  [text("Upper right", "右上"), ["right"]],
  [text("Lower right", "右下"), ["right-bottom"]],
];

/** Draws what features have added to a bar, each on its own so that one's fault spares the rest. */
export function Contributions({ items }: { items: readonly ComponentType[] }): ReactNode {
  return [...items.entries()].map(([position, Item]) => (
    <ErrorBoundary key={position} quiet>
      <Item />
    </ErrorBoundary>
  ));
}

function PanelChoices(): ReactNode {
  const t = useText();
  const board = useBoard();
  const panels = allPanels().filter((panel) => applies(panel, board));
  return COLUMNS.map(([heading, places]) => (
    <section key={heading.en}>
      <h3>{t(heading)}</h3>
      {panels
        .filter((panel) => places.includes(panel.home))
        .map(({ id, icon, title }) => (
          <Popover.Close key={id} asChild>
            <Button variant="quiet" icon={icon} onClick={() => showPanel(id)}>
              {t(title)}
            </Button>
          </Popover.Close>
        ))}
    </section>
  ));
}

function PanelPicker(): ReactNode {
  const t = useText();
  return (
    <Popover.Root>
      <Popover.Trigger asChild>
        <Button variant="quiet" icon={LayoutGrid}>
          {t("Panels", "面板")}
          <ChevronDown size={12} aria-hidden />
        </Button>
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content className="menu panel-picker" aria-label={t("Panels", "面板")} align="end" sideOffset={4}>
          <PanelChoices />
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}

function LabControls(): ReactNode {
  const { controller, layout } = useDock();
  return (
    <>
      <Contributions items={features().flatMap((feature) => feature.toolbar ?? [])} />
      <Spacer />
      <Segmented
        className="layout-choice"
        label={text("Layout", "布局")}
        value={layout}
        options={LAYOUT_CHOICES}
        onChange={(chosen) => controller?.switchLayout(chosen)}
      />
      <PanelPicker />
      <IconButton
        icon={Search}
        label={text("Command palette", "命令面板")}
        keys={keysOf("view.palette")}
        onClick={() => runCommand("view.palette")}
      />
    </>
  );
}

export function TopBar(): ReactNode {
  const lab = useLab();
  const dark = useTheme() === "dark";
  const chinese = useApp((app) => app.preferences.language === "zh");
  return (
    <header className="top-bar">
      {!desktop && <img src="icon.svg" alt="Steppingstone" width={20} height={20} />}
      {!desktop && <MenuBar />}
      {lab ? <LabControls key={lab.root} /> : <Spacer />}
      {!lab && (
        <Button variant="quiet" icon={Languages} onClick={() => prefer({ language: chinese ? "en" : "zh" })}>
          {chinese ? "English" : "简体中文"}
        </Button>
      )}
      <IconButton
        icon={dark ? Sun : Moon}
        label={dark ? text("Light theme", "浅色主题") : text("Dark theme", "深色主题")}
        onClick={() => prefer({ theme: dark ? "light" : "dark" })}
      />
    </header>
  );
}
