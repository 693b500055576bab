import type { MachineHandlers } from "../api/define";
import type { sessionCommands } from "../api/session";
import { checkInput } from "./check-input";
import type { Session } from "./session";

/** A command has no answer of its own: the views show what it did. */
function command<Input>(action: (session: Session, input: Input) => void): (session: Session, input: Input) => null {
  return (session, input) => {
    action(session, input);
    return null;
  };
}

export const sessionCommandHandlers: MachineHandlers<typeof sessionCommands, Session> = {
  "machine.run": command((session) => session.run()),
  "machine.pause": command((session) => session.pause()),
  "machine.step": command((session, { kind, skipInterrupts }) => session.step(kind, skipInterrupts)),
  "machine.runTo": command((session, { file, line }) => session.runTo(file, line)),
  "machine.input": command((session, { input, heldNs }) => {
    const { machine, presses } = session;
    const checked = checkInput(machine, input);
    session.input(checked, presses.waitFor(checked, machine.timeNs, heldNs));
  }),
  "history.stepBack": command((session, { kind }) => session.stepBack(kind)),
  "history.continueBack": command((session) => session.continueBack()),
  "history.goTo": command((session, { timeNs }) => session.goTo(timeNs)),
  "history.lastWrite": command((session, { target, physical }) => session.goToLastWrite(physical ?? target)),
};
