import { assemble } from "../assembler";
import type { LinkInput } from "../linker";
import type { Piece } from "./runtime";

const NO_INCLUDES = { source: () => null, binary: () => null };

/** Without debug information, so that stepping passes over it. */
export function assemblePiece({ name, source }: Piece): LinkInput {
  const file = { path: `${name}.s`, text: source, encode: (piece: string) => Buffer.from(piece) };
  const { object, diagnostics } = assemble(file, { includes: NO_INCLUDES, dialect: "gnu", debug: false });
  if (!object) throw new Error(`The run-time's ${name} does not assemble: ${diagnostics[0]?.message.en}`);
  return { name: `${name}.o`, bytes: object };
}
