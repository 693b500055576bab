import { isUtf8 } from "node:buffer";
import { lstatSync, readdirSync, readFileSync } from "node:fs";
import { basename, join, posix } from "node:path";
import { unzipSync } from "fflate";
import { text, UserError } from "../../emulator/text";
import { isPlainRelativePath } from "../relative-path";

const SUBMISSION_LIMITS = { files: 5000, megabytes: 64 } as const;
/** Version control, and the litter that archives from a Mac hold. */
const LITTER = /(^|\/)(\.[^./][^/]*|__MACOSX)(\/|$)/;

const READABLE_FILE = /\.(zip|s|c|asm)$/i;

export type Files = Readonly<Record<string, Uint8Array>>;

export interface Submission {
  readonly name: string;
  readonly path: string;
}

/** Each folder or file in a class's folder is one student's. The order is the same on every computer. */
export function listSubmissions(folder: string): Submission[] {
  const entries = readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !LITTER.test(name));
  const handedIn = entries.filter(
    (entry) => entry.isDirectory() || /\.(zip|rar|7z|tar|gz|tgz|s|c|asm)$/i.test(entry.name),
  );
  const names = handedIn.map(({ name }) => name).sort();
  const stems = names.map((name) => name.replace(READABLE_FILE, ""));
  return names.map((name, index) => ({
    name: stems.indexOf(stems[index]) === stems.lastIndexOf(stems[index]) ? stems[index] : name,
    path: join(folder, name),
  }));
}

/** A student's files, read into memory within the limits. Links are not followed. */
export function readSubmission(path: string): Files {
  const budget = new Budget();
  const found = lstatSync(path);
  if (found.isDirectory()) return Object.fromEntries(readFolder(path, "", budget));
  if (!found.isFile() || !READABLE_FILE.test(path)) {
    throw new UserError(text("Hand in a folder or a .zip file.", "请提交文件夹或 .zip 文件。"));
  }
  budget.spend(found.size);
  return /\.zip$/i.test(path) ? readZip(readFileSync(path)) : { [basename(path)]: readFileSync(path) };
}

/** Students wrap their work in folders. The lab is the shallowest folder that holds most of the wanted files. */
export function labWithin(files: Files, wanted: readonly string[]): Files {
  const paths = Object.keys(files);
  // A lone source is usually named after its student.
  const kindOf = (path: string): string => (/\.(s|asm)$/i.test(path) ? ".s" : posix.extname(path).toLowerCase());
  if (paths.length === 1 && wanted.length === 1 && kindOf(paths[0]) === kindOf(wanted[0]))
    return { [wanted[0]]: files[paths[0]] };
  const votes = new Map<string, number>();
  for (const path of paths) {
    for (const name of wanted) {
      if (!`/${path.toLowerCase()}`.endsWith(`/${name.toLowerCase()}`)) continue;
      const top = path.slice(0, path.length - name.length);
      votes.set(top, (votes.get(top) ?? 0) + 1);
    }
  }
  const depth = (path: string): number => path.split("/").length;
  const [best] = [...votes].sort(([a, m], [b, n]) => n - m || depth(a) - depth(b) || (a < b ? -1 : 1));
  const top = best?.[0] ?? sharedFolder(paths);
  return Object.fromEntries(
    paths.filter((path) => path.startsWith(top)).map((path) => [path.slice(top.length), files[path]]),
  );
}

function sharedFolder(paths: readonly string[]): string {
  let folder = posix.dirname(paths[0] ?? "");
  while (folder !== "." && !paths.every((path) => path.startsWith(`${folder}/`))) folder = posix.dirname(folder);
  return folder === "." ? "" : `${folder}/`;
}

class Budget {
  private files = 0;
  private bytes = 0;

  spend(size: number): void {
    const { files, megabytes } = SUBMISSION_LIMITS;
    this.bytes += size;
    if (++this.files <= files && this.bytes <= megabytes << 20) return;
    throw new UserError(
      text(
        `The submission is over the limit of ${files} files or ${megabytes} MB.`,
        `提交的内容超过了 ${files} 个文件或 ${megabytes} MB 的上限。`,
      ),
    );
  }
}

function* readFolder(root: string, folder: string, budget: Budget): Generator<[string, Uint8Array]> {
  for (const name of readdirSync(join(root, folder)).sort()) {
    const path = posix.join(folder, name);
    if (LITTER.test(path) || !isPlainRelativePath(path)) continue;
    const found = lstatSync(join(root, path));
    budget.spend(found.isFile() ? found.size : 0);
    if (found.isDirectory()) yield* readFolder(root, path, budget);
    else if (found.isFile()) yield [path, readFileSync(join(root, path))];
  }
}

function readZip(archive: Uint8Array): Files {
  const budget = new Budget();
  function wanted({ name, originalSize, size }: { name: string; originalSize: number; size: number }): boolean {
    const path = entryPath(name);
    budget.spend(Math.max(originalSize, size));
    if (path === "" || path.endsWith("/") || LITTER.test(path)) return false;
    if (isPlainRelativePath(path)) return true;
    throw new UserError(text(`The archive's entry "${path}" points outside it.`, `压缩包中的“${path}”指向了包外。`));
  }
  try {
    const entries = Object.entries(unzipSync(archive, { filter: wanted }));
    return Object.fromEntries(entries.map(([name, bytes]) => [entryPath(name), bytes]));
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new UserError(
      text("The archive is damaged, encrypted or no zip file.", "压缩包已损坏、已加密或不是 zip 文件。"),
    );
  }
}

/** Chinese Windows writes names in GBK and does not say so; they arrive here as if they were Latin-1. */
function entryPath(name: string): string {
  const bytes = Buffer.from(name, "latin1");
  const unmarked = bytes.toString("latin1") === name;
  const decoded = unmarked ? new TextDecoder(isUtf8(bytes) ? "utf-8" : "gbk").decode(bytes) : name;
  return decoded.replaceAll("\\", "/").replace(/^(\.\/)+/, "");
}
