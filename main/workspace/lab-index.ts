import { statSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import type { Listing, Match, SourceSymbol } from "../api/files";
import { OUTPUT_FOLDER } from "../projects/names";
import { listLab } from "./listing";
import { findSymbols, hasSymbols } from "./symbols";
import { digest, readText } from "./text-files";
import { Watcher } from "./watcher";
import type { Workspace } from "./workspace";

const MAX_MATCHES = 1000;
const MAX_SYMBOLS = 200;
const CONTEXT_BEFORE = 24;
const CONTEXT_AFTER = 120;
/** The longest that reading many files may keep other requests waiting. */
const SLICE_MS = 10;
const NEVER_BUILT = /\.(md|txt|pdf|docx?|png|jpe?g|gif|svg|vcd|csv|log|zip|ya?ml|bak|swp)$|~$/i;

/** Knows what the open lab holds, and answers questions that span its files. */
export class LabIndex {
  private listed: Promise<Listing> | null = null;
  private readonly symbols = new Map<string, { version: string; symbols: SourceSymbol[] }>();
  private readonly watcher: Watcher;

  constructor(
    private readonly lab: Workspace,
    onChange: (namesChanged: boolean) => void,
  ) {
    this.watcher = new Watcher(lab.root, (namesChanged) => {
      if (namesChanged) this.listed = null;
      onChange(namesChanged);
    });
  }

  close(): void {
    this.watcher.close();
  }

  /** Reads the folder anew. */
  list(): Promise<Listing> {
    this.listed = listLab(this.lab).then((listing) => {
      this.watcher.follow(listing.entries.filter((entry) => entry.folder).map((entry) => entry.path));
      return listing;
    });
    return this.listed;
  }

  async fingerprint(): Promise<string> {
    const versions: string[] = [];
    await this.list();
    for await (const file of this.files()) if (!NEVER_BUILT.test(file)) versions.push(`${file} ${this.version(file)}`);
    return digest(versions.join("\n"));
  }

  /** The query is plain text: a pattern from a window could take for ever to match. */
  async search(
    query: string,
    matchCase: boolean,
    wholeWord: boolean,
  ): Promise<{ matches: Match[]; truncated: boolean }> {
    const literal = query.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
    const pattern = new RegExp(wholeWord ? `(?<!\\w)${literal}(?!\\w)` : literal, matchCase ? "" : "i");
    const matches: Match[] = [];
    for await (const file of this.files()) {
      const text = this.text(file);
      if (!pattern.test(text)) continue;
      for (const [index, line] of text.split("\n").entries()) {
        const found = pattern.exec(line);
        if (found && matches.length === MAX_MATCHES) return { matches, truncated: true };
        if (found) matches.push(describeMatch(file, index + 1, found));
      }
    }
    return { matches, truncated: false };
  }

  async findSymbols(name: string, exact: boolean): Promise<SourceSymbol[]> {
    const start = name.toLowerCase();
    const found: SourceSymbol[] = [];
    for await (const file of this.files()) {
      for (const symbol of hasSymbols(file) ? this.symbolsOf(file) : []) {
        if (exact ? symbol.name === name : symbol.name.toLowerCase().startsWith(start)) found.push(symbol);
        if (found.length === MAX_SYMBOLS) return found;
      }
    }
    return found;
  }

  private async *files(): AsyncGenerator<string> {
    const { entries } = await (this.listed ?? this.list());
    let sliceEnd = performance.now() + SLICE_MS;
    for (const { path, folder } of entries) {
      if (!folder && !path.startsWith(`${OUTPUT_FOLDER}/`)) yield path;
      if (performance.now() < sliceEnd) continue;
      await setImmediate();
      sliceEnd = performance.now() + SLICE_MS;
    }
  }

  private symbolsOf(file: string): SourceSymbol[] {
    const version = this.version(file);
    const known = this.symbols.get(file);
    if (known?.version === version) return known.symbols;
    const symbols = findSymbols(file, this.text(file));
    this.symbols.set(file, { version, symbols });
    return symbols;
  }

  private version(file: string): string {
    try {
      const { mtimeMs, size } = statSync(join(this.lab.root, file));
      return `${mtimeMs} ${size}`;
    } catch {
      return "";
    }
  }

  /** Empty for a file that is not text or cannot be read. */
  private text(file: string): string {
    try {
      const content = readText(this.lab, file);
      return content.kind === "text" ? content.text : "";
    } catch {
      return "";
    }
  }
}

function describeMatch(file: string, line: number, { index, input, 0: text }: RegExpExecArray): Match {
  const end = index + text.length;
  const before = input.slice(Math.max(0, index - CONTEXT_BEFORE), index).trimStart();
  return { file, line, column: index + 1, before, text, after: input.slice(end, end + CONTEXT_AFTER) };
}
