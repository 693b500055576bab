import type { GdbState } from "../../api/debug";
import type { EngineHost } from "../protocol";
import type { Slot } from "../slot";
import { type GdbServer, startGdbServer } from "./server";

/** The IDE's GDB server, which lives in the emulator's worker until it is stopped or the lab is closed. */
export class GdbSwitch {
  private server: GdbServer | null = null;

  constructor(
    private readonly slot: Slot,
    private readonly host: EngineHost,
  ) {
    slot.on("change", (session) => session ?? this.stop());
  }

  get state(): GdbState | null {
    return this.server && { port: this.server.port, connected: this.server.connected };
  }

  async start(port: number): Promise<GdbState | null> {
    if (this.server?.port === port) return this.state;
    const started = await startGdbServer(this.slot, port, () => this.announce());
    this.server?.close();
    this.server = started;
    return this.announce();
  }

  stop(): GdbState | null {
    if (!this.server) return null;
    this.server.close();
    this.server = null;
    return this.announce();
  }

  private announce(): GdbState | null {
    this.host.emit("gdb.changed", this.state);
    return this.state;
  }
}
