import type { Units } from "../../boards/board";
import type { Machine } from "../../machine";
import { formatDuration } from "../../quantities";
import { asText, hex, type Text, text, UserError } from "../../text";
import type { InterruptKind } from "./controller";
import type { Stage } from "./stage";
import { vectorStage } from "./vector";

const MASK_BITS = { irq: 7, fiq: 6 } as const;

/** The whole way of one source's requests, and what stops them. */
export interface InterruptPath {
  readonly source: string;
  readonly kind: InterruptKind;
  readonly stages: readonly Stage[];
  /** The index of the first closed gate. */
  readonly blockedAt: number | null;
  /** How often it has been taken since the last reset. */
  readonly taken: number;
  /** It is taken again and again, because its handler leaves the request set. */
  readonly uncleared: boolean;
  /** The answer to "why didn't it fire?". */
  readonly verdict: Text;
}

/** The source that a key or a pin can raise. A source's own name gives that source, with or without `INT_`. */
export function sourceOf({ board, system }: Pick<Machine, "board" | "system">, name: string): string | undefined {
  const wanted = name.toUpperCase().replace(/^INT_/, "");
  const source = board.interruptSources.find((each) => each.toUpperCase() === wanted);
  const pin = board.keys.find((key) => key.name.toUpperCase() === wanted)?.pin ?? wanted;
  const functions = system.units?.ports.find(pin)?.functions ?? [];
  return source ?? functions.find((each) => board.interruptSources.includes(each.name))?.name;
}

/** Follows a key, pin or source from its origin to its handler. It changes nothing. */
export function whyNotTaken(machine: Machine, name: string): InterruptPath {
  const { units } = machine.system;
  const source = sourceOf(machine, name);
  if (!units || source === undefined) throw unknownSubject(machine, name);
  const { kind, stages: inside } = units.interrupts.path(source);
  const vector = vectorStage(machine, kind, kind === "irq" ? units.interrupts.vectorOf(source) : null);
  const stages = [...inside, cpsrStage(machine, units, source, kind), vector];
  const blockedAt = stages.findIndex(({ closed }) => closed);
  const taken = units.interrupts.timesTaken(source);
  const storm = blockedAt < 0 ? units.interrupts.uncleared(source) : null;
  const verdict = stages[blockedAt]?.closed?.problem ?? storm ?? allOpen(machine, units, source, taken);
  return {
    source,
    kind,
    stages,
    blockedAt: blockedAt < 0 ? null : blockedAt,
    taken,
    uncleared: storm !== null,
    verdict,
  };
}

function cpsrStage({ core }: Machine, { exceptions }: Units, source: string, kind: InterruptKind): Stage {
  const bit = MASK_BITS[kind];
  const [line, flag] = [kind.toUpperCase(), kind[0].toUpperCase()];
  const value = core.getRegister("cpsr");
  const stage = {
    name: "CPSR",
    bits: `[${bit}]`,
    role: text(`${flag} bit`, `${flag} 位`),
    kind: "gate",
    value,
  } as const;
  if (!((value >> bit) & 1)) return { ...stage, state: text(`${line} on`, `允许 ${line}`) };
  if (exceptions.serving.includes(source)) return { ...stage, state: text("in its handler", "正在处理") };
  const { running } = exceptions;
  const handler = running && (running.source ?? running.kind);
  const problem = handler
    ? text(
        `The handler for ${handler} is running, and ${line} stays off until it returns.`,
        `${handler} 的处理程序正在运行，在它返回之前 ${line} 一直被禁止。`,
      )
    : text(
        `The core ignores ${line}, because the ${flag} bit of CPSR is set, as it is after reset. Clear CPSR[${bit}] with msr.`,
        `CPSR 的 ${flag} 位为 1（复位后就是如此），内核不响应 ${line}。请用 msr 清除 CPSR[${bit}]。`,
      );
  const writtenAt = handler ? undefined : core.maskWrittenAt;
  const opensWith = handler ? undefined : (value & ~(1 << bit)) >>> 0;
  return { ...stage, state: text(`${line} off`, `禁止 ${line}`), writtenAt, closed: { problem, opensWith } };
}

function allOpen({ timeNs }: Machine, { exceptions }: Units, source: string, taken: number): Text {
  const { running } = exceptions;
  if (running && exceptions.serving.includes(source)) {
    const since = formatDuration(timeNs - running.enteredNs);
    return text(
      `${source} was taken ${since} ago and its handler is still running. The next request waits until it returns.`,
      `${source} 在 ${since} 前被响应，处理程序仍在运行。下一个请求要等它返回后才能响应。`,
    );
  }
  if (taken === 0) {
    return text(
      `Every gate is open, and ${source} has not asked yet.`,
      `所有关卡都已打开，${source} 还没有发出过请求。`,
    );
  }
  const times = taken === 1 ? "once" : `${taken} times`;
  return text(
    `Every gate is open, and ${source} has been taken ${times}.`,
    `所有关卡都已打开，${source} 已被响应 ${taken} 次。`,
  );
}

function unknownSubject({ board }: Machine, name: string): UserError {
  const known = [...board.keys.map((key) => key.name), ...board.interruptSources];
  if (known.length === 0)
    return new UserError(text(`Board ${board.id} has no interrupts.`, `开发板 ${board.id} 没有中断源。`));
  return new UserError(
    text(
      `"${name}" is no key, interrupt pin or source of ${board.id}. Its keys and sources are: ${known.join(", ")}.`,
      `“${name}”不是 ${board.id} 的按键、中断引脚或中断源。可选：${known.join("、")}。`,
    ),
  );
}

/** What to add to the verdict of a closed gate: the value that opens it, and where its register was last written. */
export function closureFacts(stage: Stage, place: (pc: number) => string = hex): Text {
  const { name, value, writtenAt, closed } = stage;
  if (value === undefined || closed?.opensWith === undefined) return asText("");
  const [now, wanted] = [hex(value), hex(closed.opensWith)];
  const writer = writtenAt === undefined ? asText("") : lastWrite(writtenAt, place);
  return text(
    `${name} is ${now}; ${wanted} would open it.${writer.en}`,
    `${name} 现在是 ${now}，改为 ${wanted} 即可打开。${writer.zh}`,
  );
}

function lastWrite(pc: number, place: (pc: number) => string): Text {
  if (pc < 0) return text(" The program has not written it.", "程序还没有写过它。");
  return text(` It was last written at ${place(pc)}.`, `最后一次写入位于 ${place(pc)}。`);
}
