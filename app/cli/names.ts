const COMMANDS = ["open", "serve", "new", "build", "run", "test", "grade", "toolchain"] as const;

export type CommandName = (typeof COMMANDS)[number];

export function isCommandName(word: string | undefined): word is CommandName {
  return COMMANDS.includes(word as CommandName);
}

/** Whether the words ask for the command line rather than for the IDE's window. */
export function wantsCommandLine([first = ""]: readonly string[]): boolean {
  return first !== "open" && (isCommandName(first) || /^(help|-h|--help|-V|--version)$/.test(first));
}
