/** What the checks are told of the program, from its symbols. A raw image has little to tell. */
export interface ProgramMap {
  /** Where the image's first byte was linked. */
  readonly start: number;
  /** What the program put at a virtual address, if memory still holds that. */
  contentAt(address: number): "arm" | "thumb" | "data" | undefined;
  /** Whether the code at a virtual address came from a compiler. */
  isCompiled(address: number): boolean;
  /** The name of the label, function or variable that an address lies in. */
  nameAt(address: number): string | undefined;
  /** The lowest address that a stack starting at `top` can use before it runs into the program. */
  stackFloor(top: number): number | undefined;
}
