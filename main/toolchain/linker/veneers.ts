import { alignUp, ByteBuffer, R_ARM, SHF, STB, STT } from "../../program/elf";
import { type Branch, reaches, readBranch, targetOf } from "./branches";
import { type InputFile, type InputSection, isCode, type LinkSymbol, newInput, type OutputSection } from "./model";

interface Shape {
  /** ARM instructions. One that starts in Thumb state has `bx pc; nop` before them. */
  readonly code: readonly number[];
  readonly startsInThumb: boolean;
  /** How the word after the code names the target: as a literal, or as a B instruction. */
  readonly last: "literal" | "branch";
}

const BX_PC_NOP = 0x46c04778;
const LDR_PC = 0xe51ff004;
const LDR_IP_BX_IP = [0xe59fc000, 0xe12fff1c];
const B_SELF = 0xeafffffe;
const VENEER_ALIGNMENT = 8;
/** Code that shares one set of veneers. It leaves room for them within the reach of a Thumb BL. */
const GROUP_SPAN = 4_170_000;

/** Pieces of code that carry a branch further than it reaches, or into the other instruction set. */
export class Veneers {
  readonly file: InputFile = { name: "veneers", sections: [], symbols: [] };
  /** The last code section of each section's group, which the group's veneers follow. */
  private readonly anchors = new Map<InputSection, InputSection>();
  private readonly made = new Map<InputSection, Map<LinkSymbol, Map<string, LinkSymbol>>>();

  constructor(private readonly hasBlx: boolean) {}

  /** Adds the veneers that the present addresses call for. Returns whether there were any. */
  grow(outputs: readonly OutputSection[]): boolean {
    const before = this.file.symbols.length;
    for (const output of outputs) {
      for (const section of output.inputs) {
        for (const relocation of section.relocations) {
          const branch = readBranch(section, relocation);
          if (!branch || !this.needsVeneer(branch) || this.find(section, branch)) continue;
          if (!this.anchors.has(section)) this.group(output);
          this.add(this.anchors.get(section) ?? section, branch);
        }
      }
    }
    return this.file.symbols.length > before;
  }

  /** The start of the veneer that a branch must go through, if it must. */
  find(section: InputSection, branch: Branch): LinkSymbol | undefined {
    if (!this.needsVeneer(branch)) return undefined;
    const anchor = this.anchors.get(section) ?? section;
    return this.made.get(anchor)?.get(branch.symbol)?.get(this.keyOf(branch));
  }

  private needsVeneer(branch: Branch): boolean {
    if (branch.symbol.place === "undefined") return false;
    const canExchange = branch.exchanges || (this.hasBlx && branch.isCall);
    return (branch.fromThumb !== branch.toThumb && !canExchange) || !reaches(branch, targetOf(branch));
  }

  private shapeOf(branch: Branch): Shape {
    if (this.hasBlx) return { code: [LDR_PC], startsInThumb: false, last: "literal" };
    const startsInThumb = branch.fromThumb;
    if (branch.toThumb) return { code: LDR_IP_BX_IP, startsInThumb, last: "literal" };
    if (startsInThumb && reaches(branch, targetOf(branch))) return { code: [], startsInThumb, last: "branch" };
    return { code: [LDR_PC], startsInThumb, last: "literal" };
  }

  private keyOf(branch: Branch): string {
    const { code, startsInThumb } = this.shapeOf(branch);
    return `${branch.distance} ${branch.toThumb} ${code.length} ${startsInThumb}`;
  }

  private group({ inputs }: OutputSection): void {
    let anchor: InputSection | undefined;
    for (const section of inputs.filter(isCode).reverse()) {
      if (!anchor || anchor.address + anchor.size - section.address > GROUP_SPAN) anchor = section;
      this.anchors.set(section, anchor);
    }
  }

  private add(anchor: InputSection, branch: Branch): void {
    const { code, startsInThumb, last } = this.shapeOf(branch);
    const place = anchor.trailer ?? this.addSection(anchor);
    const start = place.size;
    const contents = new ByteBuffer().bytes(place.bytes);
    const mark = (name: string, type: number = STT.NOTYPE): LinkSymbol => {
      const symbol = { name, binding: STB.LOCAL, type, size: 0, value: contents.length, thumb: false, place };
      this.file.symbols.push(symbol);
      return symbol;
    };

    const entry = mark(`__${branch.symbol.name}_${suffixOf(branch)}`, STT.FUNC);
    if (startsInThumb) {
      mark("$t");
      contents.u32(BX_PC_NOP);
    }
    mark("$a");
    for (const word of code) contents.u32(word);
    if (last === "literal") mark("$d");
    const symbol = this.file.symbols.push(branch.symbol) - 1;
    const thumbBit = branch.toThumb && !branch.symbol.thumb ? 1 : 0;
    const relocation =
      last === "literal"
        ? { type: R_ARM.ABS32, addend: branch.distance + thumbBit }
        : { type: R_ARM.JUMP24, addend: branch.distance - 8 };
    place.relocations = [...place.relocations, { ...relocation, offset: contents.length, symbol }];
    contents.u32(last === "literal" ? 0 : B_SELF);
    Object.assign(entry, { size: contents.length - start, thumb: startsInThumb });
    Object.assign(place, {
      size: alignUp(contents.length, VENEER_ALIGNMENT),
      bytes: contents.align(VENEER_ALIGNMENT).toBytes(),
    });

    const byTarget = this.made.get(anchor) ?? new Map<LinkSymbol, Map<string, LinkSymbol>>();
    const byKey = byTarget.get(branch.symbol) ?? new Map<string, LinkSymbol>();
    this.made.set(anchor, byTarget.set(branch.symbol, byKey.set(this.keyOf(branch), entry)));
  }

  private addSection(anchor: InputSection): InputSection {
    const { output } = anchor;
    const flags = SHF.ALLOC | SHF.EXECINSTR;
    anchor.trailer = newInput(this.file, {
      name: `${anchor.name}.veneers`,
      flags,
      alignment: VENEER_ALIGNMENT,
      output,
    });
    if (output) output.alignment = Math.max(output.alignment, VENEER_ALIGNMENT);
    this.file.sections.push(anchor.trailer);
    return anchor.trailer;
  }
}

function suffixOf({ fromThumb, toThumb }: Branch): string {
  if (fromThumb === toThumb) return "veneer";
  return fromThumb ? "from_thumb" : "from_arm";
}
