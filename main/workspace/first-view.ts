import type { LabInfo } from "../api/workspace";
import { type Manifest, parseManifest } from "../projects/manifest";
import { isImage, isMakefile, isSource, MANIFEST_FILE, OUTPUT_FOLDER } from "../projects/names";
import { listLab } from "./listing";
import { readText } from "./text-files";
import type { Workspace } from "./workspace";

const LIKELY_FIRST = [/(^|\/)main\.(c|s|asm)$/i, /(^|\/)(start|startup|head|crt0|boot)\.(s|asm)$/i, /./];
/** More sources than this are a collection rather than a lab, and building them should be the user's decision. */
const MOST_SOURCES_TO_LOAD = 200;

/** How a lab looks when it is first opened. */
export async function firstView(lab: Workspace): Promise<Pick<LabInfo, "layout" | "firstFile" | "loadOnOpen">> {
  const manifest = manifestOf(lab);
  const { entries } = await listLab(lab);
  const files = entries
    .filter((each) => !each.folder && !each.path.startsWith(`${OUTPUT_FOLDER}/`))
    .map((each) => each.path);
  const sources = files.filter(isSource).sort((a, b) => a.split("/").length - b.split("/").length);
  const guesses = LIKELY_FIRST.map((pattern) => sources.find((path) => pattern.test(path)));
  const isLab = manifest !== null || files.some((path) => !path.includes("/") && (isSource(path) || isImage(path)));
  const runsMake = !manifest?.sources && files.some(isMakefile);
  return {
    layout: manifest?.layout ?? "code",
    firstFile: [manifest?.open, ...guesses].find((path) => path !== undefined && files.includes(path)) ?? null,
    loadOnOpen: isLab && !runsMake && sources.length <= MOST_SOURCES_TO_LOAD,
  };
}

/** A broken manifest is the build's to report: the lab must still open, so that it can be mended. */
function manifestOf(lab: Workspace): Manifest | null {
  try {
    const content = readText(lab, MANIFEST_FILE);
    return content.kind === "text" ? parseManifest(content.text) : null;
  } catch {
    return null;
  }
}
