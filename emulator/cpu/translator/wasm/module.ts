import { BR_TABLE, type Code, type Label, unsigned } from "./code";

export interface Signature {
  readonly parameters: readonly number[];
  readonly results: readonly number[];
}

export interface FunctionImport extends Signature {
  readonly name: string;
}

export interface FunctionDefinition extends FunctionImport {
  /** The types of the locals that follow the parameters. */
  readonly locals: readonly number[];
  readonly body: Code;
}

/**
 * Functions are numbered imports first, and each has a type of its own number. The module imports them and
 * `memory` from `host`, and exports every function that it defines.
 */
export interface ModuleDefinition {
  readonly imports: readonly FunctionImport[];
  readonly functions: readonly FunctionDefinition[];
  readonly importsTable?: boolean;
}

const HEADER = [0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTION = { custom: 0, type: 1, import: 2, function: 3, export: 7, code: 10 } as const;
const NO_RESULT = 0x40;
const END = 0x0b;

/** Turns a tree into bytes, and notes where its hints fall. */
class Flattener {
  readonly bytes: number[] = [];
  readonly hints: Code[] = [];
  private readonly depths = new Map<Label, number>();
  private depth = 0;

  add(code: Code): this {
    if (typeof code === "number") this.bytes.push(code);
    else if (isList(code)) for (let index = 0; index < code.length; index++) this.add(code[index]);
    else if (code.kind === "hint") this.hints.push([unsigned(this.bytes.length), 1, code.likely ? 1 : 0]);
    else if (code.kind === "branch") {
      this.bytes.push(code.opcode);
      if (code.opcode === BR_TABLE) this.add(unsigned(code.targets.length - 1));
      for (const target of code.targets) this.add(unsigned(this.depth - (this.depths.get(target) as number)));
    } else {
      this.bytes.push(code.opcode, NO_RESULT);
      this.depth++;
      if (code.label) this.depths.set(code.label, this.depth);
      this.add(code.body).bytes.push(END);
      this.depth--;
    }
    return this;
  }
}

function isList(code: Code): code is readonly Code[] {
  return Array.isArray(code);
}

function vector(items: readonly Code[]): Code {
  return [unsigned(items.length), items];
}

function name(text: string): Code {
  return vector([...text].map((character) => character.charCodeAt(0)));
}

function section(id: number, contents: Code): Code {
  return [id, vector(new Flattener().add(contents).bytes)];
}

export function encodeModule({ imports, functions, importsTable }: ModuleDefinition): Uint8Array<ArrayBuffer> {
  const first = imports.length;
  const bodies = functions.map(({ locals, body }) =>
    new Flattener().add([vector(locals.map((type) => [1, type])), body, END]),
  );
  const imported = [
    [name("host"), name("memory"), 2, 0, 0],
    ...(importsTable ? [[name("host"), name("table"), 1, 0x70, 0, 0]] : []),
    ...imports.map((each, index) => [name("host"), name(each.name), 0, index]),
  ];
  const types = [...imports, ...functions].map(({ parameters, results }) => [
    0x60,
    vector(parameters),
    vector(results),
  ]);
  const hints = bodies.map((body, index) => [first + index, vector(body.hints)]);
  const module = new Flattener().add([
    HEADER,
    section(SECTION.type, vector(types)),
    section(SECTION.import, vector(imported)),
    section(SECTION.function, vector(functions.map((_, index) => first + index))),
    section(SECTION.export, vector(functions.map((each, index) => [name(each.name), 0, first + index]))),
    // An engine that does not know this section passes over it.
    section(SECTION.custom, [name("metadata.code.branch_hint"), vector(hints)]),
    section(SECTION.code, vector(bodies.map((body) => vector(body.bytes)))),
  ]);
  return Uint8Array.from(module.bytes);
}
