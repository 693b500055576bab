import { type Text, text } from "../../frame";
import { EXCEPTION_NAMES } from "./exception-names";

/** A kind of exception in words. An interrupt source keeps its datasheet name. */
export function handlerName(name: string): Text {
  return Object.entries(EXCEPTION_NAMES).find(([kind]) => kind === name)?.[1] ?? text(name, name);
}
