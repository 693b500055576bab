import { type Text as Content, EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { Backup, FileContent } from "../../main/api/files";
import { call, errorText, notify } from "../frame";
import { DisconnectedError } from "../frame/client";
import { editorExtensions } from "./extensions";
import { reloaded } from "./reload";

const BACKUP_DELAY_MS = 150;
/** A large file is backed up less often, so that sending it does not get in the way of typing. */
const CHARACTERS_PER_BACKUP_MS = 2000;

type TextFile = Extract<FileContent, { kind: "text" }>;

export interface DocumentStatus {
  readonly dirty: boolean;
  /** What has happened to the file since it was read, where that needs the user's decision. */
  readonly disk: "same" | "changed" | "deleted";
  readonly encoding: string;
}

/** An open text file: its editor, and how that stands to the disk. */
export class Document {
  readonly view: EditorView;
  private saved: Content | null;
  private stamp: string;
  private disk: DocumentStatus["disk"] = "same";
  private encoding: string;
  private backupTimer: ReturnType<typeof setTimeout> | undefined;
  private backupFailed = false;
  /** Saves and reloads take turns, so that neither mistakes the other for an outside change. */
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly root: string,
    readonly path: string,
    file: TextFile | null,
    backup: Backup | undefined,
    private readonly report: (status: DocumentStatus) => void,
  ) {
    const text = backup?.text ?? file?.text ?? "";
    const listener = EditorView.updateListener.of((update) => update.docChanged && this.changed());
    this.view = new EditorView({ doc: text, extensions: [editorExtensions(path, text), listener] });
    const restored = backup !== undefined && backup.text !== file?.text;
    this.saved = file && (restored ? EditorState.create({ doc: file.text }).doc : this.view.state.doc);
    this.stamp = restored ? backup.stamp : (file?.stamp ?? "");
    this.encoding = file?.encoding ?? "utf-8";
    if (file?.stamp !== this.stamp) this.disk = file ? "changed" : "deleted";
    if (backup && !restored) this.backUp();
  }

  get status(): DocumentStatus {
    return { dirty: this.dirty, disk: this.disk, encoding: this.encoding };
  }

  get dirty(): boolean {
    return this.saved === null || !this.view.state.doc.eq(this.saved);
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** False if the file has changed on the disk, unless told to overwrite it. */
  save({ overwrite = false, utf8 = false } = {}): Promise<boolean> {
    return this.inTurn(async () => {
      const { root, path } = this;
      const { doc } = this.view.state;
      const stamp = await call("files.write", {
        root,
        path,
        text: doc.toString(),
        stamp: overwrite ? null : this.stamp,
        utf8,
      });
      if (stamp === null) this.disk = "changed";
      else this.settle(doc, stamp, utf8 ? "utf-8" : this.encoding);
      this.report(this.status);
      return stamp !== null;
    });
  }

  /** Follows a change made outside, unless there are edits here. */
  refresh(): Promise<void> {
    return this.inTurn(async () => {
      const stamp = await call("files.stamp", { path: this.path });
      if (stamp === this.stamp) this.disk = "same";
      else if (stamp === null) this.disk = "deleted";
      else if (this.dirty || !(await this.reload())) this.disk = "changed";
      this.report(this.status);
    });
  }

  /** Takes the disk's version. Undo brings the edits back. */
  revert(): Promise<boolean> {
    return this.inTurn(() => this.reload());
  }

  backUp(): void {
    clearTimeout(this.backupTimer);
    this.backupTimer = undefined;
    this.keep(this.dirty ? this.text : null);
  }

  /** Sends a backup that is still waiting for its moment. */
  flush(): void {
    if (this.backupTimer !== undefined) this.backUp();
  }

  discard(): void {
    clearTimeout(this.backupTimer);
    this.keep(null);
    this.view.destroy();
  }

  private async reload(): Promise<boolean> {
    const before = this.view.state.doc;
    const file = await call("files.read", { path: this.path });
    if (file.kind !== "text" || this.view.state.doc !== before) return false;
    this.view.dispatch(reloaded(this.text, file.text));
    this.settle(this.view.state.doc, file.stamp, file.encoding);
    this.report(this.status);
    return true;
  }

  private settle(saved: Content, stamp: string, encoding: string): void {
    this.saved = saved;
    this.stamp = stamp;
    this.encoding = encoding;
    this.disk = "same";
    this.backUp();
  }

  private changed(): void {
    const delay = BACKUP_DELAY_MS + this.view.state.doc.length / CHARACTERS_PER_BACKUP_MS;
    this.backupTimer ??= setTimeout(() => this.backUp(), delay);
    this.report(this.status);
  }

  private keep(text: string | null): void {
    call("backups.keep", { root: this.root, path: this.path, text, stamp: this.stamp }).catch((error) => {
      // A dropped connection has its own banner, and the backup is sent again when it is back.
      if (error instanceof DisconnectedError || this.backupFailed) return;
      this.backupFailed = true;
      notify("warning", errorText(error));
    });
  }

  private inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    const result = this.queue.then(work);
    this.queue = result.catch(() => {});
    return result;
  }
}
