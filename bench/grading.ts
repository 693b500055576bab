// 200 submissions of key-interrupt, graded twice.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import { LABS_FOLDER } from "../main/paths";
import { scratch, timeCommand } from "./harness";

const CLASS_SIZE = 200;
const lab = join(LABS_FOLDER, "key-interrupt");
const solution = readFileSync(join(lab, "start.s"), "utf8");
const zip = (source: string): Uint8Array => zipSync({ "lab/start.s": Buffer.from(source) });

/** Dealt out in turn. Text is handed in as a folder, bytes as a zip file. */
const KINDS: readonly (string | Uint8Array)[] = [
  ...[solution, solution, solution, zip(solution), zip(solution)],
  readFileSync(join(lab, "starter", "start.s"), "utf8"),
  solution.replace("=EINTPEND", "=SRCPND"),
  "_start: add r0, r0, #1\n b _start\n",
  solution.replace("mvn", "mnv"),
  zip(solution).subarray(0, 300),
];

const folder = join(scratch, "class");
mkdirSync(folder);
for (let student = 0; student < CLASS_SIZE; student++) {
  const work = KINDS[student % KINDS.length];
  const path = join(folder, `学生${student}`);
  if (typeof work === "string") mkdirSync(path);
  writeFileSync(typeof work === "string" ? join(path, "start.s") : `${path}.zip`, work);
}

const [first, second] = ["first", "second"].map((name) => {
  const seconds = timeCommand("grade", lab, folder, "-o", join(scratch, name), "--jobs", "2");
  console.log(`${CLASS_SIZE} submissions on two threads, ${name} run: ${seconds.toFixed(1)} s`);
  return readFileSync(join(scratch, name, "grades.csv"), "utf8");
});
console.log(first === second ? "Both runs gave the same marks." : "The marks differ!");
if (first !== second) process.exitCode = 1;
