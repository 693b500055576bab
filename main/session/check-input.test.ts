import { expect, it } from "vitest";
import { Machine } from "../../emulator/machine";
import { checkInput } from "./check-input";

const image = { segments: [{ address: 0x30000000, bytes: new Uint8Array(4) }], entry: 0x30000000, end: 0x30000004 };
const machine = new Machine(image, { board: "mini2440" });

// The S3C2440 has timers 0 to 4, three UARTs, and four analog inputs beside the touch screen's.
it.each([
  [{ kind: "expire-timer", timer: 5 }, 'no timer "5". It has 0, 1, 2, 3, 4.'],
  [{ kind: "analog", channel: 4, volts: 1 }, 'no analog input "4"'],
  [{ kind: "serial", port: 3, bytes: [] }, 'no UART "3"'],
  [{ kind: "pin", name: "LED1", level: 0 }, 'no pin "LED1"'],
  [{ kind: "key", name: "K9", down: true }, 'no key "K9"'],
])("refuses %j, which would do nothing", (input, message) => {
  expect(() => checkInput(machine, input)).toThrow(message);
});

it("takes the last of each, and names in any case", () => {
  expect(checkInput(machine, { kind: "expire-timer", timer: 4 })).toMatchObject({ timer: 4 });
  expect(checkInput(machine, { kind: "analog", channel: 3, volts: 1 })).toMatchObject({ channel: 3 });
  expect(checkInput(machine, { kind: "pin", name: "gpg0", level: 0 })).toMatchObject({ name: "GPG0" });
});
