import * as z from "zod";
import { FINDING_IDS } from "../../emulator/checks/findings";
import { text } from "../../emulator/text";
import { BuildError } from "./build-error";
import { MANIFEST_FILE } from "./names";

const VERSION = 1;

const words = z.union([z.string(), z.strictObject({ en: z.string(), zh: z.string() })]);
const path = z.string().min(1).max(1024);
const paths = z.array(path).max(2000);
const address = z.union([z.int().min(0).max(0xffffffff), z.string().regex(/^0[xX][0-9a-fA-F]{1,8}$/)]);

const manifestFile = z
  .strictObject({
    $schema: z.string().optional(),
    version: z.literal(VERSION).describe("The version of this format."),
    title: words.optional().describe("The lab's name."),
    summary: words.optional().describe("One sentence on what the lab does."),
    order: z.number().optional().describe("The lab's place in the course."),
    board: z.string().optional().describe("The board's id. Inferred from the sources when left out."),
    boot: z.enum(["nand", "nor", "ram"]).optional().describe("The boot mode. Inferred when left out."),
    base: address.optional().describe("The link address, where there is no script."),
    sources: paths.optional().describe("What to build, in link order. With this, no Makefile or project is read."),
    script: path.optional().describe("An ld script or a scatter file."),
    includes: paths.optional().describe("Folders to search for included files."),
    defines: z
      .record(z.string().regex(/^[A-Za-z_]\w*$/), z.union([z.string().regex(/^[^\r\n]*$/), z.number()]))
      .optional()
      .describe("Macros for C and assembly."),
    optimize: z.enum(["0", "1", "2", "3", "s", "g"]).optional().describe("GCC's -O level. 0 when left out."),
    thumb: paths.optional().describe("C sources to compile as Thumb code."),
    target: z
      .string()
      .regex(/^[^-=][^=]*$/)
      .optional()
      .describe("Which target of the Makefile or of the ADS or Keil project to build."),
    common: paths.optional().describe("Shared files that come with Steppingstone, copied in when the lab is created."),
    fitted: z.record(z.string(), z.string()).optional().describe("The chip or panel fitted to each socket."),
    semihosting: z.boolean().optional().describe("Whether semihosting calls are answered."),
    caches: z.enum(["exact", "ideal"]).optional().describe("Whether caches hold real contents."),
    terminalBaud: z.int().min(50).nullable().optional().describe("The terminal's rate; null follows the program."),
    findings: z
      .partialRecord(z.enum(FINDING_IDS), z.enum(["stop", "warn", "off"]))
      .optional()
      .describe("What each finding does."),
    persist: z.boolean().optional().describe("Keeps flash and EEPROM contents from one run to the next."),
    layout: z.enum(["code", "interrupts", "memory", "timeline"]).optional().describe("The panels to start with."),
    open: path.optional().describe("The file to open first."),
  })
  .meta({ title: "Steppingstone lab" });

const manifest = manifestFile.transform(({ title, summary, base, ...rest }) => {
  const both = (value: typeof title) => (typeof value === "string" ? text(value, value) : value);
  const settled: { title?: ReturnType<typeof both>; summary?: ReturnType<typeof both>; base?: number } = {
    title: both(title),
    summary: both(summary),
    base: base === undefined ? undefined : Number(base),
  };
  return { ...rest, ...settled };
});

/** A lab's `lab.json`. */
export type Manifest = z.output<typeof manifest>;

/** What schemas/lab.schema.json holds. */
export function manifestJsonSchema(): object {
  return z.toJSONSchema(manifestFile, { target: "draft-7" });
}

function lineAt(content: string, index: number): number {
  return content.slice(0, Math.max(index, 0)).split("\n").length;
}

function parseJson(content: string): unknown {
  try {
    return JSON.parse(content);
  } catch (error) {
    const reason = (error as Error).message;
    const position = /position (\d+)/.exec(reason);
    const message = text(`This is not valid JSON: ${reason}`, `这不是合法的 JSON：${reason}`);
    throw new BuildError(message, MANIFEST_FILE, position ? lineAt(content, Number(position[1])) : 0);
  }
}

/** Throws `BuildError`, naming the line. */
export function parseManifest(content: string): Manifest {
  const json = parseJson(content);
  const version = (json as { version?: unknown } | null)?.version;
  if (typeof version === "number" && version > VERSION) {
    const message = text(
      `This file has version ${version}, which needs a newer Steppingstone.`,
      `此文件的版本是 ${version}，需要更新的 Steppingstone。`,
    );
    throw new BuildError(message, MANIFEST_FILE, lineAt(content, content.indexOf('"version"')));
  }
  const result = manifest.safeParse(json);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const keys = [...issue.path, ...(issue.code === "unrecognized_keys" ? issue.keys.slice(0, 1) : [])].map(String);
  const where = keys.join(".") || MANIFEST_FILE;
  const message =
    issue.code === "unrecognized_keys"
      ? text(`There is no setting "${where}".`, `没有“${where}”这项设置。`)
      : text(`"${where}" is wrong. ${issue.message}.`, `“${where}”的值不正确（${issue.message}）。`);
  throw new BuildError(message, MANIFEST_FILE, lineAt(content, content.indexOf(`"${keys[0]}"`)));
}
