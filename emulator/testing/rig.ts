import type { Board } from "../boards/board";
import { Hardware } from "../hardware";
import { DEFAULT_OPTIONS, type MachineOptions } from "../options";

/** A board with no CPU, so that a test can act as the firmware: write the bus, let time pass, look. */
export function rig(board: Board, options: Partial<MachineOptions> = {}, bytes = new Uint8Array(32)) {
  const hardware = new Hardware(board.crystalHz, true);
  const { scheduler, bus } = hardware;
  const cpu = hardware.parts.keep("cpu", { cycles: 0 });
  hardware.attach({
    get cycles() {
      return cpu.cycles;
    },
    pc: 0,
    yield() {},
  });
  const core = { setRegister() {}, start: (_entry: number, own: boolean) => hardware.ownCoreClock.set(own ? 1 : 0) };
  const system = board.assemble(hardware, { ...DEFAULT_OPTIONS, board: board.id, ...options });
  const address = board.ram.start;
  system.install({ segments: [{ address, bytes }], entry: address, end: address + bytes.length });
  system.reset("power-on", core);

  return {
    hardware,
    system,
    read: (at: number, size: 1 | 2 | 4 = 4) => bus.read(at, size),
    write: (at: number, value: number, size: 1 | 2 | 4 = 4) => bus.write(at, size, value),
    advance(ns: number) {
      const end = scheduler.now + ns;
      while (scheduler.now < end) {
        cpu.cycles = Math.max(cpu.cycles, scheduler.coreClock.tickFrom(Math.min(end, scheduler.nextDueNs)));
        scheduler.catchUp();
        const cause = hardware.pendingReset;
        hardware.pendingReset = null;
        if (cause) system.reset(cause, core);
      }
    },
  };
}
