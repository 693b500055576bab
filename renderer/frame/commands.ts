import { useApp } from "./app-state";
import { allCommands, type Command } from "./feature";

export function findCommand(id: string): Command | undefined {
  return allCommands().find((command) => command.id === id);
}

export function isEnabled(command: Command): boolean {
  return command.enabled?.() ?? useApp.getState().lab !== null;
}

/** Runs a command if it is enabled. `run.load` saves, builds and loads; `run.continue` also runs; `file.saveAll` saves. */
export async function runCommand(id: string): Promise<void> {
  const command = findCommand(id);
  if (command && isEnabled(command)) await command.run();
}
