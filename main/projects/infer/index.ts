import { BOARDS, findBoard } from "../../../emulator/boards";
import type { Board } from "../../../emulator/boards/board";
import { type BootMode, DEFAULT_OPTIONS } from "../../../emulator/options";
import { hex, text } from "../../../emulator/text";
import type { Choice, Setup } from "../../api/build";
import type { Program } from "../../program/program";
import { guessBoard, wrongBoardWarning } from "./board";
import { guessBoot, type Origin } from "./boot";
import { guessParts } from "./parts";
import { scanProgram } from "./scan";

export interface Wishes {
  readonly board?: string;
  readonly boot?: BootMode;
}

export interface SetupRequest extends Origin {
  readonly chosen: Wishes;
  readonly declared: Wishes;
  /** Whether it was set up for a simulator of the bare core. */
  readonly simulated: boolean;
  /** Whether the lab's path or sources hold a word. */
  mentions(word: RegExp): boolean;
}

const PLAIN_BOARD = "arm920t";

function choose<Value>(
  chosen: Value | undefined,
  declared: Value | undefined,
  otherwise: () => Choice<Value>,
): Choice<Value> {
  if (chosen !== undefined) return { value: chosen, from: "chosen", reasons: [] };
  return declared !== undefined ? { value: declared, from: "declared", reasons: [] } : otherwise();
}

/** The board to link for while there is no program to look at. */
export function boardBeforeLinking({ chosen, declared }: Pick<SetupRequest, "chosen" | "declared">): Board {
  const id = chosen.board ?? declared.board;
  return id === undefined ? (BOARDS.find((each) => each.id === DEFAULT_OPTIONS.board) ?? BOARDS[0]) : findBoard(id);
}

/** An instruction exercise may be linked where the default board has no memory. */
function boardWithoutDevices({ image }: Program, request: SetupRequest): Choice<string> {
  const usual = boardBeforeLinking(request);
  const start = image.segments[0].address;
  const inFlash = (request.chosen.boot ?? request.declared.boot ?? "ram") !== "ram";
  if (request.simulated && !inFlash) {
    const reason = text(
      "It touches no device, and its project names no address.",
      "程序不访问任何外设，工程中也没有指定地址。",
    );
    return { value: PLAIN_BOARD, from: "inferred", reasons: [reason] };
  }
  if (inFlash || !request.placed || start >= usual.ram.start || image.end <= 4096) {
    return { value: usual.id, from: "default", reasons: [] };
  }
  const reason = text(
    `It touches no device and is linked at ${hex(start)}.`,
    `程序不访问任何外设，且链接在 ${hex(start)}。`,
  );
  return { value: PLAIN_BOARD, from: "inferred", reasons: [reason] };
}

/** Settles the board and the boot mode from what the user asked, what the lab declares and what the code does. */
export function inferSetup(program: Program, request: SetupRequest): Setup {
  const { chosen, declared } = request;
  const evidence = scanProgram(program);
  const isOpen = (chosen.board ?? declared.board) === undefined;
  const guess = guessBoard(evidence, (word) => isOpen && request.mentions(word));
  const board = choose(chosen.board, declared.board, () =>
    guess ? { value: guess.board.id, from: "inferred", reasons: guess.reasons } : boardWithoutDevices(program, request),
  );
  const boot = choose(chosen.boot, declared.boot, (): Choice<BootMode> => {
    const found = guessBoot(evidence, findBoard(board.value), program, request);
    return found
      ? { value: found.boot, from: "inferred", reasons: found.reasons }
      : { value: "ram", from: "default", reasons: [] };
  });
  const message = wrongBoardWarning(evidence, findBoard(board.value), guess);
  return {
    board,
    boot,
    fitted: guessParts(evidence, findBoard(board.value)),
    mismatch: message && guess ? { board: guess.board.id, message } : null,
  };
}
