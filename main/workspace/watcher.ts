import { type FSWatcher, watch } from "node:fs";
import { join } from "node:path";
import { isHidden } from "./listing";

const SETTLE_MS = 100;
const MAX_WATCHED_FOLDERS = 2000;
// Windows and macOS watch a whole tree at once, and on Windows a watched subfolder would block renaming its parent.
const WHOLE_TREE = process.platform === "win32" || process.platform === "darwin";

/** Reports changes in a lab, a burst at a time. It watches folders rather than files, so a large lab costs little. */
export class Watcher {
  private watchers: FSWatcher[] = [];
  private timer: NodeJS.Timeout | undefined;
  private namesChanged = false;
  private closed = false;

  constructor(
    private readonly root: string,
    private readonly report: (namesChanged: boolean) => void,
  ) {
    this.add("");
  }

  /** Tells it the lab's present folders. One of the same name may be a new folder, so all are watched anew. */
  follow(folders: readonly string[]): void {
    if (WHOLE_TREE || this.closed) return;
    const old = this.watchers.splice(0);
    for (const folder of ["", ...folders.slice(0, MAX_WATCHED_FOLDERS)]) this.add(folder);
    for (const watcher of old) watcher.close();
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.timer);
    for (const watcher of this.watchers) watcher.close();
  }

  private add(folder: string): void {
    try {
      const watcher = watch(join(this.root, folder), { recursive: WHOLE_TREE, persistent: false }, (kind, name) => {
        if (!name?.split(/[\\/]/).some(isHidden)) this.note(kind === "rename");
      });
      this.watchers.push(watcher.on("error", () => watcher.close()));
    } catch {
      // Some network drives cannot be watched. Windows also look again when they get the focus.
    }
  }

  private note(namesChanged: boolean): void {
    this.namesChanged ||= namesChanged;
    this.timer ??= setTimeout(() => {
      const names = this.namesChanged;
      this.timer = undefined;
      this.namesChanged = false;
      this.report(names);
    }, SETTLE_MS);
  }
}
