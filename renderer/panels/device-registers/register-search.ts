import type { Text } from "../../../main/api/common";
import type { BlockDescription, FieldDescription, RegisterDescription } from "../../../main/api/workspace";
import { withField } from "../inspect/numbers";

/** The blocks with only the registers that match by name, address, meaning or a field's name. */
export function search(blocks: readonly BlockDescription[], typed: string): BlockDescription[] {
  const wanted = typed.trim().toLowerCase();
  const holds = (...words: (string | Text)[]): boolean =>
    words.some((each) => (typeof each === "string" ? each : `${each.en} ${each.zh}`).toLowerCase().includes(wanted));
  const matches = ({ base }: BlockDescription, { name, offset, meaning, fields }: RegisterDescription): boolean =>
    holds(name, meaning, ...fields.map((field) => field.name)) ||
    (wanted.length >= 4 && holds(`0x${(base + offset).toString(16).padStart(8, "0")}`));
  return blocks
    .map((block) => ({
      ...block,
      registers: block.registers.filter((register) => holds(block.name) || matches(block, register)),
    }))
    .filter((block) => block.registers.length > 0);
}

/** What to write to change one field. Writing back the other pending bits as read would clear them too. */
export function wordToWrite(
  register: RegisterDescription,
  now: number,
  field: FieldDescription,
  value: number,
): number {
  const clearing = register.fields.filter((each) => (each.access ?? register.access) === "w1c");
  return withField(
    clearing.reduce((word, each) => withField(word, each, 0), now),
    field,
    value,
  );
}
