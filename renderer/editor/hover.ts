import type { Extension } from "@codemirror/state";
import { hoverTooltip } from "@codemirror/view";
import type { FieldDescription } from "../../main/api/workspace";
import { hex, say, text } from "../frame";
import { binary, bitRange, widthOf } from "../panels/inspect/numbers";
import { CORE_REGISTERS, DIRECTIVES } from "./arm/directives";
import { usesArmasm } from "./arm/language";
import { explainParts, parseMnemonic } from "./arm/mnemonic";
import { type DeviceRegister, deviceRegisters } from "./device-registers";
import { isAssembly } from "./languages";
import { parseLiteral } from "./literal";
import { findSymbols, inCommentOrString, wordAt } from "./symbols";

const ACCESS = {
  rw: text("read and write", "可读写"),
  r: text("read only", "只读"),
  w: text("write only", "只写"),
  w1c: text("write 1 to clear", "写 1 清除"),
};

/** Built from nodes, so that a user's text stays text. */
function element(tag: string, className: string, ...children: (Node | string)[]): HTMLElement {
  const made = Object.assign(document.createElement(tag), { className });
  made.append(...children);
  return made;
}

const code = (words: string): HTMLElement => element("code", "", words);
const paragraph = (...children: (Node | string)[]): HTMLElement => element("p", "", ...children);

function assemblyHelp(word: string): HTMLElement[] {
  const mnemonic = parseMnemonic(word);
  if (mnemonic) {
    return [
      paragraph(element("code", "help-title", `${word} `), code(mnemonic.instruction.operands)),
      paragraph(say(mnemonic.instruction.meaning)),
      ...explainParts(mnemonic).map(({ part, meaning }) => element("p", "muted", code(`${part}  `), say(meaning))),
    ];
  }
  const meaning = CORE_REGISTERS.get(word.toLowerCase()) ?? DIRECTIVES.get(word);
  return meaning ? [paragraph(element("code", "help-title", word)), paragraph(say(meaning))] : [];
}

function choicesOf(field: FieldDescription): string {
  return Object.entries(field.values ?? {})
    .map(([value, words]) => `${binary(Number(value), widthOf(field))}\u00a0${say(words)}`)
    .join(" · ");
}

/** Fields that repeat along a register explain their values only the first time. */
function fieldRow(field: FieldDescription, index: number, all: readonly FieldDescription[]): HTMLElement {
  const { name, meaning } = field;
  const choices = choicesOf(field);
  const explained = all.slice(0, index).some((earlier) => choicesOf(earlier) === choices);
  const cells = [
    element("td", "mono muted", bitRange(field)),
    element("td", "mono", name),
    element("td", "", say(meaning), element("div", "muted small", explained ? "" : choices)),
  ];
  return element("tr", "", ...cells);
}

function registerHelp({ name, address, access, reset, meaning, fields }: DeviceRegister): HTMLElement[] {
  const facts = text(`${ACCESS[access].en}, ${hex(reset)} at reset`, `${ACCESS[access].zh}，复位值 ${hex(reset)}`);
  return [
    paragraph(
      element("code", "help-title", `${name} `),
      code(`${hex(address)}  `),
      element("span", "muted", say(facts)),
    ),
    paragraph(say(meaning)),
    element("table", "", ...fields.map(fieldRow)),
  ];
}

function numberHelp(value: number): HTMLElement[] {
  const bits = value.toString(2);
  const grouped = bits.padStart(Math.ceil(bits.length / 4) * 4, "0").replace(/.{4}(?!$)/g, "$& ");
  return value < 10 ? [] : [paragraph(code(`${value} = ${hex(value, 1)} = ${grouped}`))];
}

async function helpFor(file: string, word: string): Promise<HTMLElement[]> {
  const builtIn = isAssembly(file) ? assemblyHelp(word) : [];
  if (builtIn.length > 0) return builtIn;
  const registers = await deviceRegisters();
  const at = (address: number | null): DeviceRegister | undefined => registers.find((each) => each.address === address);
  const number = parseLiteral(word);
  if (number !== null) {
    const register = at(number);
    return register ? registerHelp(register) : numberHelp(number);
  }
  const [symbol] = await findSymbols(file, word, true).catch(() => []);
  // A name stands for the address it was given, even where that is not the register it is called after.
  const given = symbol?.kind === "constant" && /(?:\b0x|&)[\da-f]{7,8}/i.exec(symbol.definition)?.[0];
  const named = registers.find(({ name }) => name === word || `r${name}` === word);
  const register = given && !symbol.definition.includes("+") ? at(parseLiteral(given)) : named;
  const definition =
    symbol &&
    paragraph(code(`${symbol.definition}  `), element("span", "muted small", `${symbol.file}:${symbol.line}`));
  if (register) return registerHelp(register);
  return definition ? [definition] : [];
}

/** Help for instructions, directives, registers, numbers and the lab's own names. */
export function hoverHelp(file: string): Extension {
  return hoverTooltip(async ({ state }, position) => {
    const word = wordAt(state, position, isAssembly(file));
    if (!word || inCommentOrString(state, word.to)) return null;
    const isHex = usesArmasm(state) && state.sliceDoc(Math.max(0, word.from - 1), word.from) === "&";
    const parts = await helpFor(file, isHex ? `&${word.text}` : word.text);
    if (parts.length === 0) return null;
    return {
      pos: word.from,
      end: word.to,
      above: true,
      create: () => ({ dom: element("div", "editor-help", ...parts) }),
    };
  });
}
