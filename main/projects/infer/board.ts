import { BOARDS } from "../../../emulator/boards";
import type { Board, Wiring } from "../../../emulator/boards/board";
import { hex, type Text, text } from "../../../emulator/text";
import type { Evidence, Use } from "./scan";

export interface BoardGuess {
  readonly board: Board;
  readonly reasons: readonly Text[];
  /** How well its LEDs and keys fit the pins in use; 0 if none is used. */
  readonly fit: number;
}

const MODE = { output: 1, interrupt: 2 } as const;
/** Vendors' libraries set up every port alike on every board, which says nothing of the one in use. */
const PORTS_IN_BOILERPLATE = 6;
const ABOVE_ALL_DEVICES = 0x60000000;
const S3C44B0X_MOST_HZ = 66e6;
const USUAL_S3C44B0X = "s3cev40";
const UNUSED: Use = { reads: 0, writes: [], tested: 0 };

/** MMU labs map the ports' section somewhere high, which leaves an address's low 20 bits as they were. */
function throughMmu({ uses, constants }: Evidence, address: number): Use | undefined {
  const alias = [...uses].find(([each]) => each >= ABOVE_ALL_DEVICES && (each & 0xfffff) === (address & 0xfffff));
  return alias && [...constants.keys()].some((value) => value >>> 20 === address >>> 20) ? alias[1] : undefined;
}

const addressesByChip = new Map<Board["blocks"], ReadonlyMap<string, number>>();

function addressesOf({ blocks }: Board): ReadonlyMap<string, number> {
  const addresses =
    addressesByChip.get(blocks) ??
    new Map(
      blocks.flatMap(({ base, registers }) => registers.map(({ name, offset }) => [name, base + offset] as const)),
    );
  addressesByChip.set(blocks, addresses);
  return addresses;
}

/** How a program uses the register that has one of the names. */
export function useOf(evidence: Evidence, board: Board, ...names: string[]): Use {
  const name = names.find((each) => addressesOf(board).has(each)) ?? "";
  const address = addressesOf(board).get(name) ?? -1;
  return evidence.uses.get(address) ?? (name.startsWith("GP") ? throughMmu(evidence, address) : undefined) ?? UNUSED;
}

interface PinUse {
  readonly data: Use;
  readonly bit: number;
  /** The modes that the program gives the pin; `null` if they cannot be told. */
  readonly modes: readonly number[] | null;
}

function pinUse(evidence: Evidence, board: Board, pin: string): PinUse {
  const [, prefix, port, digits] = /^(G?P)([A-Z]?)(\d+)$/.exec(pin) ?? [];
  const number = Number(digits);
  const data = useOf(evidence, board, `GP${port}DAT`, `PDAT${port}`, "IOPDATA");
  const setWhole = [..."ABCDEFGHJ"].filter((each) =>
    useOf(evidence, board, `GP${each}CON`).writes.some(({ known }) => known === -1),
  );
  const all = useOf(evidence, board, `GP${port}CON`).writes;
  const writes = setWhole.length >= PORTS_IN_BOILERPLATE ? all.filter(({ known }) => known !== -1) : all;
  const modes = writes.filter(({ known }) => (known >> (number * 2)) & 3).map(({ bits }) => (bits >> (number * 2)) & 3);
  const told = prefix === "GP" && writes.length === all.length && all.every(({ known }) => known !== 0);
  return { data, bit: 1 << number, modes: modes.length > 0 || (told && all.length > 0) ? modes : null };
}

function ledWeight({ data, bit, modes }: PinUse): number {
  const singledOut = data.writes.some(({ known }) => known !== -1 && known & bit);
  if (modes && !modes.includes(MODE.output)) return 0;
  if (data.writes.length === 0) return modes ? 0.5 : 0;
  return (modes ? 1 : 0.25) + (singledOut ? 1 : 0);
}

function keyWeight({ data, bit, modes }: PinUse): number {
  if (modes?.includes(MODE.output) && !modes.includes(MODE.interrupt)) return 0;
  if (modes?.includes(MODE.interrupt) || data.tested & bit) return 2;
  // A port that is read more often than written is read for its own sake.
  return data.reads > data.writes.length ? 0.25 : 0;
}

function partsOnTheBus({ uses, constants }: Evidence, { digitAt, keypad, title }: Board): Text[] {
  const parts = [
    { address: digitAt, name: text("seven-segment display", "数码管") },
    { address: keypad?.address, name: text("keypad", "矩阵键盘") },
  ];
  return parts.flatMap(({ address, name }) =>
    address !== undefined && (uses.has(address) || constants.has(address))
      ? [
          text(
            `It uses ${hex(address)}, where the ${title.en} has its ${name.en}.`,
            `程序访问 ${hex(address)}，这是 ${title.zh} 的${name.zh}的地址。`,
          ),
        ]
      : [],
  );
}

/** The S3C44B0X's boards have different crystals, and a PLL setting for one is too fast on another. */
function overclocks(evidence: Evidence, board: Board): boolean {
  const hertz = (bits: number): number =>
    ((((bits >> 12) & 0xff) + 8) * board.crystalHz) / ((((bits >> 4) & 0x3f) + 2) << (bits & 3));
  return useOf(evidence, board, "PLLCON").writes.some(
    ({ known, bits }) => known === -1 && hertz(bits) > S3C44B0X_MOST_HZ,
  );
}

function weigh(evidence: Evidence, board: Board): BoardGuess {
  const inUse = (parts: readonly Wiring[], weight: (use: PinUse) => number): { pin: string; weight: number }[] =>
    [...new Set(parts.map(({ pin }) => pin))]
      .map((pin) => ({ pin, weight: weight(pinUse(evidence, board, pin)) }))
      .filter((each) => each.weight > 0);
  const [leds, keys] = [inUse(board.leds, ledWeight), inUse(board.keys, keyWeight)];
  const [ledPins, keyPins] = [leds, keys].map((pins) => pins.map(({ pin }) => pin).join(", "));
  const { en, zh } = board.title;
  const reasons = [
    ...(ledPins
      ? [text(`It drives ${ledPins}, where the ${en} has LEDs.`, `程序驱动 ${ledPins}，${zh} 的 LED 正接在这里。`)]
      : []),
    ...(keyPins
      ? [text(`It listens to ${keyPins}, where the ${en} has keys.`, `程序检测 ${keyPins}，${zh} 的按键正接在这里。`)]
      : []),
  ];
  const parts = partsOnTheBus(evidence, board);
  const pins = [...leds, ...keys].reduce((sum, { weight }) => sum + weight, 0);
  return {
    board,
    reasons: [...reasons, ...parts],
    fit: pins + 2 * parts.length - (overclocks(evidence, board) ? 2 : 0),
  };
}

/** How many of a board's registers the program touches. */
export function registersUsed(evidence: Evidence, board: Board): number {
  const inside = (address: number): boolean =>
    board.blocks.some(({ base, size }) => address >= base && address < base + size);
  // An address that is passed to a function or kept in a variable is only seen as a constant.
  const named = [...addressesOf(board).values()].filter(
    (address) => address % 0x1000000 !== 0 && evidence.constants.has(address),
  );
  return new Set([...[...evidence.uses.keys()].filter(inside), ...named]).size;
}

/** By the board's own name, or else its maker's. A board that is named after its chip is in every lab for the chip. */
function firstNamed(guesses: readonly BoardGuess[], mentions: (word: RegExp) => boolean): BoardGuess | undefined {
  const distinct = guesses.filter(({ board }) => board.id !== board.soc?.toLowerCase());
  return (
    distinct.find(({ board }) => mentions(new RegExp(board.id.replace(/(?<=[a-z])(?=\d)/, "[ _-]?"), "i"))) ??
    distinct.find(({ board }) => mentions(new RegExp(board.title.en.split(" ")[0], "i")))
  );
}

/** The board whose chip and wiring fit best. A name in the lab breaks ties. `null` if the program touches no device. */
export function guessBoard(evidence: Evidence, mentions: (word: RegExp) => boolean): BoardGuess | null {
  const counts = BOARDS.map((board) => registersUsed(evidence, board));
  const most = Math.max(...counts);
  if (most === 0) return null;
  const guesses = BOARDS.filter((_, i) => counts[i] > most / 2).map((board) => weigh(evidence, board));
  const bestFit = Math.max(...guesses.map(({ fit }) => fit));
  const close = guesses.filter(({ fit }) => fit > bestFit - 1).sort((a, b) => b.fit - a.fit);
  const named = close.length > 1 ? firstNamed(close, mentions) : undefined;
  // Nearly all S3C44B0X labs are for the S3CEV40. One that sets the PLL to suit another crystal is not.
  const isUsual = ({ board, fit }: BoardGuess): boolean =>
    board.id === USUAL_S3C44B0X &&
    fit === bestFit &&
    !useOf(evidence, board, "PLLCON").writes.some(({ known }) => known === -1);
  const best = named ?? close.find(isUsual) ?? close[0];
  const { en, zh } = best.board.title;
  const more = named
    ? [text(`The lab's path or sources name the ${en} or its maker.`, `实验的路径或源文件中提到了“${zh}”或其厂商。`)]
    : best.fit === 0
      ? [
          text(
            `It uses the registers of the ${en}'s chip, but no LED or key.`,
            `程序使用了 ${zh} 所用芯片的寄存器，但没有用到 LED 或按键。`,
          ),
        ]
      : [];
  return { ...best, reasons: [...best.reasons, ...more] };
}

/** Says so if the LEDs or keys in use are clearly another board's. */
export function wrongBoardWarning(evidence: Evidence, board: Board, guess: BoardGuess | null): Text | null {
  if (!guess || guess.board === board) return null;
  const otherChip = registersUsed(evidence, board) === 0;
  if (!otherChip && guess.fit < weigh(evidence, board).fit + 1) return null;
  const [ours, theirs] = [board.title, guess.board.title];
  const why = (language: keyof Text): string =>
    guess.reasons.map((reason) => reason[language]).join(language === "en" ? " " : "");
  return text(
    `This program looks written for the ${theirs.en}, not the ${ours.en}. ${why("en")}`,
    `这个程序看起来是为“${theirs.zh}”写的，而不是“${ours.zh}”。${why("zh")}`,
  );
}
