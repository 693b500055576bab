/** A text file as the assembler and linker read it. They never touch the disk themselves. */
export interface Source {
  /** The name for diagnostics and debug information. */
  readonly path: string;
  /** Decoded, without a byte-order mark; line ends are as they were. */
  readonly text: string;
  /** Turns a piece of the text back into the file's own bytes, so that string literals keep theirs. */
  encode(piece: string): Uint8Array;
}

/** Finds what a source includes. `from` is the including source's path. */
export interface IncludeReader {
  source(name: string, from: string): Source | null;
  binary(name: string, from: string): Uint8Array | null;
}
