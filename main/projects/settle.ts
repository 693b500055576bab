import { findBoard } from "../../emulator/boards";
import type { Input } from "../../emulator/input";
import { defaultOptionsFor, type MachineOptions } from "../../emulator/options";
import { text } from "../../emulator/text";
import type { Setup } from "../api/build";
import { loadProgram } from "../program/load";
import type { Program } from "../program/program";
import type { Built } from "./build";
import { readDebuggerScript } from "./import/debugger-script";
import { inferSetup, type Wishes } from "./infer";
import type { Job, Made } from "./job";
import type { Manifest } from "./manifest";
import { isHeader, isMakefile, isSource } from "./names";

export interface Settings {
  readonly machine: Partial<MachineOptions>;
  readonly manifest: Manifest | null;
  /** The address that `made` was linked for, or that raw bytes are loaded at. */
  readonly base: number;
  /** Whether the target is one source file, whose neighbours are no part of it. */
  readonly alone: boolean;
}

const MOST_FILES_SEARCHED = 200;
const MOST_BYTES_SEARCHED = 1 << 18;

function mentions({ files }: Job, alone: boolean, word: RegExp): boolean {
  if (word.test(files.root)) return true;
  const paths = alone ? [] : files.paths.slice(0, MOST_FILES_SEARCHED);
  const isRead = (path: string): boolean =>
    (isSource(path) || isHeader(path) || isMakefile(path)) && files.size(path) < MOST_BYTES_SEARCHED;
  return paths.some((path) => word.test(path) || (isRead(path) && word.test(files.text(path))));
}

/** The script's inputs, unless it was written for a program at another address. */
function startupOf(job: Job, script: string, { image }: Program): readonly Input[] {
  const { beforeLoad, afterLoad, diagnostics } = readDebuggerScript(job.files.source(script));
  const inImage = (address: number): boolean =>
    image.segments.some((each) => address >= each.address && address < each.address + each.bytes.length);
  const isSensible = (input: Input): boolean =>
    !(input.kind === "set-register" && input.name === "r15" && !inImage(input.value));
  job.log(text(`Starting as ${script} does`, `按 ${script} 的设置启动`));
  job.diagnostics.push(...diagnostics);
  // Loading sets the PC and replaces what was written where the image goes.
  const outlastsLoad = (input: Input): boolean =>
    input.kind === "write-memory" ? !inImage(input.address) : input.kind === "set-register" && input.name !== "r15";
  return [...beforeLoad.filter(outlastsLoad), ...afterLoad.filter(isSensible)];
}

function defined<Value extends object>(value: Value): Partial<Value> {
  return Object.fromEntries(Object.entries(value).filter(([, each]) => each !== undefined)) as Partial<Value>;
}

/** Decides the machine for a program, and moves the program to suit it where the lab names no address. */
export function settle(
  job: Job,
  made: Made,
  { machine, manifest, base: firstBase, alone }: Settings,
): { built: Built; setup: Setup } | null {
  const { name, flashImage, moveTo, simulatorBase } = made;
  const sourceRoots = [job.files.root];
  const program = loadProgram({ name, file: made.file, flashImage, base: firstBase, sourceRoots });
  const declared: Wishes = { board: manifest?.board, boot: manifest?.boot };
  const setup = inferSetup(program, {
    chosen: machine,
    declared,
    placed: moveTo === undefined,
    simulated: moveTo !== undefined && simulatorBase !== undefined,
    // One source file runs from RAM unless told otherwise.
    debugged: made.debugged || (alone && moveTo !== undefined),
    mentions: (word) => mentions(job, alone, word),
  });
  const boot = setup.boot.value;
  const board = findBoard(setup.board.value);
  const inRam = (board.soc ? undefined : simulatorBase) ?? board.ram.start;
  const base = moveTo ? (boot === "ram" ? inRam : 0) : firstBase;
  const file = moveTo && base !== firstBase ? moveTo(base) : made.file;
  if (!file) return null;
  if (setup.mismatch)
    job.diagnostics.push({ severity: "warning", file: null, line: 0, column: 0, message: setup.mismatch.message });
  const { semihosting, caches, terminalBaud, findings } = manifest ?? {};
  const options: MachineOptions = {
    ...defaultOptionsFor(board),
    ...defined({ semihosting, caches, terminalBaud }),
    ...defined(machine),
    board: setup.board.value,
    boot,
    levels: { ...findings, ...machine.levels },
    fitted: {
      ...setup.fitted,
      ...(setup.board.value === (manifest?.board ?? setup.board.value) ? manifest?.fitted : {}),
      ...machine.fitted,
    },
  };
  const script = boot === "ram" ? made.debuggerScript : undefined;
  const startup = script ? startupOf(job, script, loadProgram({ name, file, base, sourceRoots })) : [];
  return { built: { name, file, flashImage, base, sourceRoots, machine: options, startup }, setup };
}
