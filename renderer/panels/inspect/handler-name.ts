import { type Text, text } from "../../frame";
import { EXCEPTIONS } from "../breakpoints/describe";

/** A kind of exception in words. An interrupt source keeps its datasheet name. */
export function handlerName(name: string): Text {
  return Object.entries(EXCEPTIONS).find(([kind]) => kind === name)?.[1] ?? text(name, name);
}
