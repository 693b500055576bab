import { describe, expect, it } from "vitest";
import type { Machine } from "../../emulator/machine";
import { labWith, templateSource } from "../support/labs";

const MS = 1e6;

function press(machine: Machine, name: string, atMs: number) {
  machine.input({ kind: "key", name, down: true }, atMs * MS);
  machine.input({ kind: "key", name, down: false }, (atMs + 50) * MS);
}

function changesMs(machine: Machine, name: string) {
  const changes = machine.hardware.signals.get(name)?.changes.slice() ?? [];
  return changes.map(({ timeNs }) => Math.round(timeNs / MS));
}

function expectKeyAndTimer(machine: Machine) {
  press(machine, "K1", 100);
  press(machine, "K1", 700);
  machine.run(1100 * MS);
  expect([changesMs(machine, "LED1"), changesMs(machine, "LED2")]).toEqual([
    [100, 700],
    [500, 1000],
  ]);
  expect(machine.hardware.findings.all).toEqual([]);
}

describe("the S3C44B0X", () => {
  it.each([1, 0])("takes key and timer interrupts with VECTORED = %i", async (vectored) => {
    const source = templateSource("s3c44b0x-interrupts").replace("VECTORED,  1", `VECTORED, ${vectored}`);
    const { machine, program } = await labWith("s3c44b0x-interrupts", source);
    expectKeyAndTimer(machine);
    expect(machine.core.wasExecuted(program.symbol("irq_handler")?.address ?? 0)).toBe(!vectored);
  });

  it("leaves the stacks where Samsung's start-up code puts them, for a program with no vectors", async () => {
    const { core } = (await labWith("s3cev40-keypad", "_start: nop\n b .\n")).machine;
    const stacks = ["svc", "und", "abt", "irq", "fiq"].map((mode) => core.getRegister(`r13_${mode}`));
    expect(stacks).toEqual([0x0c7ff100, 0x0c7ff200, 0x0c7ff300, 0x0c7ff400, 0x0c7ff500]);
  });

  it("goes through the monitor's table for a program with no vectors", async () => {
    const source = `
      .macro set register, value
      ldr r0, =\\register
      ldr r1, =\\value
      str r1, [r0]
      .endm
      set 0x0C7FFF80, handler
      set 0x01E00000, 1
      set 0x01E0000C, 0
      b .
    handler:
      push {r0, r1}
      set 0x02140000, 0x9F
      set 0x01E00024, 1 << 24
      pop {r0, r1}
      subs pc, lr, #4`;
    const { machine } = await labWith("s3cev40-keypad", source);
    machine.input({ kind: "inject", source: "EINT1" }, MS);
    machine.run(2 * MS);
    expect([changesMs(machine, "DIGIT"), machine.hardware.findings.all]).toEqual([[1], []]);
  });
});

describe("the S3C4510B", () => {
  it("remaps its memory, then takes key and timer interrupts", async () => {
    const { machine } = await labWith("s3c4510b-remap");
    expect(machine.hardware.bus.find(0)?.kind).toBe("flash");
    expectKeyAndTimer(machine);
    expect(machine.hardware.bus.find(0)?.name).toBe("SDRAM");
  });

  it.each(["nor", "ram"] as const)("runs a textbook's LED and serial program from %s", async (boot) => {
    const source = `
PORT    EQU  0x3FF5000
UART    EQU  0x3FFD000
        AREA Demo,CODE,READONLY
        ENTRY
        LDR  R0,=0x3FF0000
        LDR  R1,=0xE7FFFF80
        STR  R1,[R0]
        LDR  SP,=0x3FE1000
        LDR  R0,=PORT
        MOV  R1,#&0F
        STR  R1,[R0]
        MOV  R1,#&05
        STR  R1,[R0,#8]
        LDR  R3,=UART
        MOV  R1,#3
        STR  R1,[R3]
        MOV  R1,#9
        STR  R1,[R3,#4]
        MOV  R1,#0x500
        STR  R1,[R3,#0x14]
        ADR  R0,Words
        BL   Print
Done    B    Done
Print   STMFD SP!,{LR}
Next    LDRB R1,[R0],#1
        CMP  R1,#0
        LDMEQFD SP!,{PC}
Wait    LDR  R2,[R3,#8]
        TST  R2,#&40
        BEQ  Wait
        STR  R1,[R3,#&C]
        B    Next
Words   DCB  "At 19200",&D,&A,0
        END
`;
    const { machine } = await labWith("s3c4510b-remap", source, { boot });
    machine.run(10 * MS);
    const { serial, signals, findings } = machine.hardware;
    expect(String.fromCharCode(...serial[0].slice())).toBe("At 19200\r\n");
    expect([1, 2, 3, 4].map((n) => signals.get(`LED${n}`)?.value)).toEqual([1, 0, 1, 0]);
    expect(findings.all).toEqual([]);
  });
});
