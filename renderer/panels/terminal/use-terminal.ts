import { FitAddon } from "@xterm/addon-fit";
import { type ITheme, Terminal } from "@xterm/xterm";
import { useEffect, useState } from "react";
import { token, useApp, useTheme } from "../../frame";
import "@xterm/xterm/css/xterm.css";

const SCROLLBACK_LINES = 5000;
const READABLE_CONTRAST = 4.5;

function themeNow(): ITheme {
  return {
    background: token("--bg"),
    foreground: token("--text"),
    cursor: token("--accent"),
    cursorAccent: token("--bg"),
    selectionBackground: token("--selection"),
    scrollbarSliderBackground: token("--border-strong"),
    scrollbarSliderHoverBackground: token("--faint"),
    red: token("--danger"),
    green: token("--success"),
    yellow: token("--warning"),
    blue: token("--accent"),
    magenta: token("--series-4"),
    cyan: token("--series-2"),
  };
}

/** False leaves a key to the IDE or the browser: Tab, the debugger's keys, copy and paste. */
function belongsToProgram(terminal: Terminal, event: KeyboardEvent): boolean {
  if (/^F\d+$/.test(event.key) || (event.key === "Tab" && event.shiftKey) || event.metaKey) return false;
  if (!event.ctrlKey) return true;
  return !(event.shiftKey || event.key === "v" || (event.key === "c" && terminal.hasSelection()));
}

/** An xterm that fills an element and follows the theme and the editor's font size. */
export function useTerminal(host: HTMLElement | null): Terminal | null {
  const [made, setMade] = useState<{ terminal: Terminal; fit: FitAddon } | null>(null);
  const theme = useTheme();
  const fontSize = useApp((app) => app.preferences.fontSize);

  useEffect(() => {
    if (!host) return;
    const terminal = new Terminal({
      convertEol: true,
      scrollback: SCROLLBACK_LINES,
      fontFamily: token("--font-mono"),
      minimumContrastRatio: READABLE_CONTRAST,
      cursorInactiveStyle: "none",
      // A program's output must not be able to open a page.
      linkHandler: { activate: () => {} },
    });
    const fit = new FitAddon();
    terminal.loadAddon(fit);
    terminal.attachCustomKeyEventHandler((event) => belongsToProgram(terminal, event));
    const observer = new ResizeObserver(([{ contentRect }]) => {
      if (contentRect.width === 0) return;
      const first = !terminal.element;
      if (first) terminal.open(host);
      fit.fit();
      if (first) setMade({ terminal, fit });
    });
    let disposed = false;
    // xterm measures its characters once, so the font has to be there first.
    void document.fonts.load(`12px ${token("--font-mono")}`).finally(() => disposed || observer.observe(host));
    return () => {
      disposed = true;
      observer.disconnect();
      terminal.dispose();
      setMade(null);
    };
  }, [host]);

  useEffect(() => {
    if (!made) return;
    made.terminal.options = { theme: themeNow(), fontSize };
    made.fit.fit();
  }, [made, theme, fontSize]);
  return made?.terminal ?? null;
}
