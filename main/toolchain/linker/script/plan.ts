import { SHF, SHT } from "../../../program/elf";
import { addInput, type InputFile, type InputSection, isDebug, newOutput, type OutputSection } from "../model";
import { matchesWildcard } from "../wildcard";
import { filesMatching } from "./files";
import {
  type Assertion,
  type Assignment,
  DISCARD,
  type InputRule,
  type SectionCommand,
  type SectionPattern,
  type SectionRule,
  type SortKey,
  type Statement,
} from "./syntax";

/** A command of an output section, with its input rules replaced by the sections that they chose. */
export type Step = Exclude<SectionCommand, InputRule> | { readonly kind: "input"; readonly section: InputSection };

export interface PlannedSection {
  readonly kind: "section";
  readonly rule: SectionRule;
  readonly output: OutputSection;
  steps: Step[];
}

export type Plan = (Assignment | Assertion | PlannedSection)[];

const UNALLOCATED_TYPES = ["COPY", "INFO", "DSECT", "OVERLAY"];
const LOWEST_PRIORITY = 65536;

export function planSection(rule: SectionRule): PlannedSection {
  const output = newOutput(rule.name, rule.position);
  output.overlay = rule.overlay;
  return { kind: "section", rule, output, steps: [] };
}

export function plannedSections(plan: Plan): PlannedSection[] {
  return plan.filter((item) => item.kind === "section");
}

/** Gives each input section to the first rule that matches it. */
export function planScript(statements: readonly Statement[], files: readonly InputFile[]): Plan {
  const claimed = new Set<InputSection>();
  const plan: Plan = [];
  for (const statement of statements) {
    if (statement.kind !== "section") plan.push(statement);
    else if (meetsConstraint(statement, files, claimed)) {
      // A name that comes again continues the same section.
      const earlier = plannedSections(plan).find(({ rule }) => rule.name === statement.name && !statement.address);
      const planned = earlier ?? planSection(statement);
      const steps = statement.commands.flatMap((command) => toSteps(command, files, claimed));
      if (statement.name === DISCARD) for (const section of inputsOf(steps)) section.dropped = true;
      else planned.steps = planned.steps.concat(steps);
      if (!earlier && statement.name !== DISCARD) plan.push(planned);
    }
  }
  return plan;
}

/** Once unused sections are gone, hands the rest to their output section. */
export function settle(planned: PlannedSection): void {
  const { output } = planned;
  planned.steps = planned.steps.filter((step) => step.kind !== "input" || !step.section.dropped);
  for (const section of inputsOf(planned.steps)) addInput(output, section);
  if (planned.steps.some((step) => step.kind === "data")) {
    output.flags |= SHF.ALLOC;
    output.type = SHT.PROGBITS;
  }
  applyType(planned);
}

export function addOrphan(planned: PlannedSection, section: InputSection): void {
  planned.steps.push({ kind: "input", section });
  addInput(planned.output, section);
  applyType(planned);
}

export function isUnallocated({ type = "" }: SectionRule): boolean {
  return UNALLOCATED_TYPES.includes(type);
}

function applyType({ rule, output }: PlannedSection): void {
  if (rule.type === "NOLOAD") output.type = SHT.NOBITS;
  if (rule.type === "READONLY") output.flags &= ~SHF.WRITE;
  if (isUnallocated(rule)) output.flags &= ~SHF.ALLOC;
}

function inputsOf(steps: readonly Step[]): InputSection[] {
  return steps.flatMap((step) => (step.kind === "input" ? [step.section] : []));
}

function meetsConstraint(
  { constraint, commands }: SectionRule,
  files: readonly InputFile[],
  claimed: Set<InputSection>,
): boolean {
  if (!constraint) return true;
  const chosen = commands.flatMap((command) => (command.kind === "inputs" ? choose(command, files, claimed) : []));
  return chosen.some(({ flags }) => flags & SHF.WRITE) === (constraint === "ONLY_IF_RW");
}

function toSteps(command: SectionCommand, files: readonly InputFile[], claimed: Set<InputSection>): Step[] {
  if (command.kind !== "inputs") return [command];
  return choose(command, files, claimed).map((section) => {
    claimed.add(section);
    section.kept ||= command.keep;
    return { kind: "input", section };
  });
}

function choose(rule: InputRule, files: readonly InputFile[], claimed: Set<InputSection>): InputSection[] {
  const matching = filesMatching(rule.file.name, files).filter((file) => !excludes(rule.file, file));
  if (rule.file.sort.length > 0)
    matching.sort((a, b) => compareNames(a.archive ?? a.name, b.archive ?? b.name) || compareNames(a.name, b.name));
  const chosen: InputSection[] = [];
  let keys: readonly SortKey[] = [];
  for (const section of matching.flatMap((file) => file.sections)) {
    const hasFlags = (section.flags & rule.withFlags) === rule.withFlags && !(section.flags & rule.withoutFlags);
    if (claimed.has(section) || section.dropped || !hasFlags) continue;
    const pattern = rule.sections.find((candidate) => matchesSection(candidate, section));
    if (pattern) chosen.push(section);
    if (pattern?.sort.length) keys = pattern.sort;
  }
  if (keys.length === 0 || rule.file.sort.length > 0) return chosen;
  return chosen.sort((a, b) => keys.reduce((order, key) => order || compare(key, a, b), 0));
}

/**
 * Debug information goes only where it is asked for by name. We add it to every build,
 * and it must not swell the image of a script that takes whole files.
 */
function matchesSection(pattern: SectionPattern, section: InputSection): boolean {
  if (isDebug(section) && !isDebug(pattern)) return false;
  return matchesWildcard(pattern.name, section.name) && !excludes(pattern, section.file);
}

function excludes({ excludedFiles }: SectionPattern, file: InputFile): boolean {
  return excludedFiles.some((pattern) => filesMatching(pattern, [file]).length > 0);
}

function compare(key: SortKey, a: InputSection, b: InputSection): number {
  if (key === "alignment") return b.alignment - a.alignment;
  return (key === "priority" ? priorityOf(a) - priorityOf(b) : 0) || compareNames(a.name, b.name);
}

function priorityOf({ name }: InputSection): number {
  return Number(/\.(\d+)$/.exec(name)?.[1] ?? LOWEST_PRIORITY);
}

export function compareNames(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}
