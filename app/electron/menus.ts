import { Menu, type MenuItemConstructorOptions } from "electron";
import * as z from "zod";
import type { NativeMenuItem } from "../../main/api/desktop";

const label = z.string().max(200);
const menuItem: z.ZodType<NativeMenuItem> = z.discriminatedUnion("type", [
  z.object({ type: z.literal("separator") }),
  z.object({
    type: z.literal("role"),
    role: z.enum(["cut", "copy", "paste", "selectAll", "undo", "redo", "quit"]),
    label,
  }),
  z.object({
    type: z.literal("command"),
    id: label,
    label,
    keys: label.optional(),
    enabled: z.boolean(),
    checked: z.boolean().optional(),
  }),
]);
const menuBar = z.array(z.object({ label, items: z.array(menuItem).max(200) })).max(20);

/** The window describes its menus, so that they, the palette and the browser's menu bar come from one list. */
export function setMenus(described: unknown, run: (id: string) => void): void {
  const menus = menuBar.safeParse(described).data;
  if (!menus) return;
  const template: MenuItemConstructorOptions[] = menus.map((menu) => ({
    label: menu.label,
    submenu: menu.items.map((item) => toNative(item, run)),
  }));
  if (process.platform === "darwin") template.unshift({ role: "appMenu" });
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}

function toNative(item: NativeMenuItem, run: (id: string) => void): MenuItemConstructorOptions {
  if (item.type === "separator") return item;
  if (item.type === "role") return { role: item.role, label: item.label };
  return {
    id: item.id,
    label: item.label.replaceAll("&", "&&"),
    type: item.checked === undefined ? "normal" : "checkbox",
    checked: item.checked,
    enabled: item.enabled,
    accelerator: item.keys?.replace("Mod", "CommandOrControl").replace("Arrow", ""),
    // The window handles the keys itself, as it does in a browser.
    registerAccelerator: false,
    click: () => run(item.id),
  };
}
