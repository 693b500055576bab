import { once } from "node:events";
import { connect } from "node:net";
import { afterEach, beforeEach, expect, it } from "vitest";
import { linkedFile, objects } from "../../toolchain/linker/testing/programs";
import { Slot } from "../slot";
import { sessionOf } from "../testing/sessions";
import { frame, PacketReader, toHexText } from "./packets";
import { type GdbServer, startGdbServer } from "./server";

const elf = linkedFile(objects({ "start.s": "_start:\tadd r0, r0, #1\n\tb _start\n" }));
const slot = new Slot();
let server: GdbServer;

beforeEach(async () => {
  slot.hold(sessionOf(elf));
  server = await startGdbServer(slot, 0);
});

afterEach(() => {
  server.close();
  slot.hold(null);
});

function client() {
  const socket = connect(server.port, "127.0.0.1").on("error", () => {});
  const reader = new PacketReader();
  const answers: string[] = [];
  socket.on("data", (chunk) => {
    for (const arrival of reader.read(chunk.toString("latin1")))
      answers.push(arrival.kind === "packet" ? arrival.body : arrival.kind);
  });
  async function next(bytes: string) {
    socket.write(bytes, "latin1");
    while (answers.length === 0) await once(socket, "data");
    return answers.shift();
  }
  return {
    socket,
    next,
    ask: (body: string) => next(frame(body)),
    ended: new Promise((resolve) => socket.on("close", resolve)),
  };
}

it("stops a running program at Ctrl-C", async () => {
  const gdb = client();
  gdb.socket.write(frame("c"));
  await expect.poll(() => slot.session.machine.core.instructions).toBeGreaterThan(0);
  expect(await gdb.next("\x03")).toMatch(/^T02/);
});

it("answers a bad request with an error, and goes on", async () => {
  const gdb = client();
  for (const packet of ["m80000000,4", "mzz", "M30000000,4:00", "p999", "P0=1", "Z0,nowhere"])
    expect(await gdb.ask(packet)).toBe("E01");
  expect(await gdb.next("$g#00")).toBe("repeat");
  expect(await gdb.ask("qUnknown")).toBe("");
  expect(await gdb.ask("m30000000,4")).toBe("010080e2");
  expect(await gdb.ask(`qRcmd,${toHexText("press K9")}`)).toContain(toHexText('no key "K9"'));
});

it("keeps its client and breakpoints when the IDE loads the program anew", async () => {
  const gdb = client();
  await gdb.ask("Z0,30000004,4");
  slot.hold(sessionOf(elf));
  expect(await gdb.ask("c")).toMatch(/^T05/);
  expect(await gdb.ask("pf")).toBe("04000030");
});

it("hangs up on a second client and on a web browser", async () => {
  const [browser, first, second] = [client(), client(), client()];
  browser.socket.write(`POST / HTTP/1.1\r\n\r\n${frame("P0=01000000")}`);
  await browser.ended;
  await first.ask("?");
  second.socket.write(frame("?"));
  await second.ended;
  expect(await first.ask("p0")).toBe("00000000");
});

it("says so when its port is taken", async () => {
  await expect(startGdbServer(slot, server.port)).rejects.toThrow(/in use/);
});
