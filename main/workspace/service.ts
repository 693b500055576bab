import { basename, join } from "node:path";
import { z } from "zod";
import { BOARDS, findBoard } from "../../emulator/boards";
import { version } from "../../package.json";
import type { Handlers } from "../api/define";
import type { AppState, BoardInfo, workspaceRequests } from "../api/workspace";
import type { Context } from "../context";
import { systemLanguage } from "../language";
import { JsonStore } from "./json-store";
import { isFolder } from "./workspace";

const RECENT_LABS = 8;
const windowFile = z.object({ version: z.literal(1), remembered: z.record(z.string(), z.unknown()) });

export function createWorkspaceService(context: Context): { handlers: Handlers<typeof workspaceRequests> } {
  const { lab, settings } = context;
  let window: JsonStore<z.infer<typeof windowFile>> | null = null;

  const state = (): AppState => ({
    version,
    preferences: { theme: "system", language: systemLanguage(), fontSize: 13, ...settings.value.preferences },
    lab: lab.current && { name: lab.current.name, root: lab.current.root, remembered: window?.value.remembered ?? {} },
    recent: settings.value.recent.filter(isFolder).map((root) => ({ name: basename(root), root })),
    boards: describeBoards(),
  });

  lab.onChange((opened) => {
    window =
      opened &&
      new JsonStore(join(context.userData, "labs", opened.id, "window.json"), windowFile, {
        version: 1,
        remembered: {},
      });
    if (opened)
      settings.update({ recent: [...new Set([opened.root, ...settings.value.recent])].slice(0, RECENT_LABS) });
    context.emit("app.state", state());
  });

  return {
    handlers: {
      "app.state": state,
      "app.prefer": (change) => {
        settings.update({ preferences: { ...settings.value.preferences, ...change } });
        context.emit("app.state", state());
        return null;
      },
      "lab.open": ({ root }) => lab.open(root).then(() => null),
      "lab.close": () => lab.open(null).then(() => null),
      "lab.remember": ({ root, key, value }) => {
        if (root === lab.current?.root) window?.update({ remembered: { ...window.value.remembered, [key]: value } });
        return null;
      },
      "editor.registers": ({ board }) => findBoard(board).blocks,
    },
  };
}

function describeBoards(): BoardInfo[] {
  return BOARDS.map(({ id, title, core, blocks, interruptSources }) => ({
    id,
    title,
    core,
    blocks: blocks.map((block) => block.name),
    interruptSources,
  }));
}
