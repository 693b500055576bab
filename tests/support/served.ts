import { type ChildProcess, type SpawnOptions, spawn } from "node:child_process";
import { once } from "node:events";
import { decode, encode } from "@msgpack/msgpack";
import { WebSocket } from "ws";
import type { Input, Output, RequestName } from "../../main/api/contract";
import type { MainMessage } from "../../main/api/transport";
import { addressOf } from "./ide";

/** A `serve` process and a socket to it, with no browser. */
export class Served {
  private lastId = 0;

  private constructor(
    readonly process: ChildProcess,
    readonly url: URL,
    readonly socket: WebSocket,
  ) {}

  static async start([program, ...words]: string[], home: string, options: SpawnOptions = {}): Promise<Served> {
    const env = { ...process.env, STEPPINGSTONE_HOME: home, STEPPINGSTONE_LANG: "en", ...options.env };
    const child = spawn(program, words, { stdio: ["ignore", "pipe", "inherit"], ...options, env });
    const url = new URL(await addressOf(child));
    const socket = new WebSocket(url, { origin: url.origin }).on("error", () => {});
    await once(socket, "open");
    return new Served(child, url, socket);
  }

  call<Name extends RequestName>(name: Name, input: Input<Name>): Promise<Output<Name>> {
    const id = ++this.lastId;
    this.socket.send(encode({ id, name, input }));
    return new Promise((resolve, reject) => {
      const closed = (): void => reject(new Error("The socket closed."));
      const listen = (data: Buffer): void => {
        const message = decode(data) as MainMessage;
        if (!("id" in message) || message.id !== id) return;
        this.socket.off("message", listen).off("close", closed);
        if ("error" in message) reject(new Error(message.error.en));
        else resolve(message.value as Output<Name>);
      };
      this.socket.on("message", listen).on("close", closed);
    });
  }

  async kill(): Promise<void> {
    if (this.process.kill("SIGKILL")) await once(this.process, "exit");
  }
}
