import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { decode } from "@msgpack/msgpack";
import { expect, it, onTestFinished } from "vitest";
import { backedUp } from "../support/backups";
import { Ide, type IdeOptions } from "../support/ide";
import { describeWith } from "../support/tools";

const OLD = "_start: b .\n";

async function launch(options: IdeOptions = { files: { "start.s": OLD } }) {
  const ide = await Ide.launch(options);
  onTestFinished(() => ide.close());
  return { ide, editor: ide.editor("start.s"), path: join(ide.lab, "start.s") };
}

describeWith(["chromium"], "unsaved edits", () => {
  it("come back after the process is killed, and meet a change made meanwhile with a question", async () => {
    const first = await launch();
    await first.editor.pressSequentially("@ mine\n");
    await expect.poll(() => backedUp(first.ide)).toEqual([`@ mine\n${OLD}`]);
    await first.ide.kill();
    expect(readFileSync(first.path, "utf8")).toBe(OLD);
    writeFileSync(first.path, "@ theirs\n");

    const { ide, editor, path } = await launch({ folder: first.ide.lab, scratch: first.ide.scratch });
    await expect.poll(() => editor.textContent()).toContain("@ mine");
    await ide.page.getByRole("button", { name: "Keep mine" }).click();
    await expect.poll(() => readFileSync(path, "utf8")).toBe(`@ mine\n${OLD}`);
    await expect.poll(() => backedUp(ide)).toEqual([]);
  });

  it("outlast a dropped connection, changes made outside, and the file's deletion", async () => {
    const { ide, editor, path } = await launch();
    let [up, drop] = [true, async () => {}];
    await ide.page.routeWebSocket(/./, (socket) => {
      if (!up) return socket.close();
      const server = socket.connectToServer();
      // This one is still unanswered when the connection drops, as any may be on a busy machine.
      socket.onMessage((message) => decode(message).name === "build.boards" || server.send(message));
      drop = () => Promise.all([socket.close(), server.close()]).then();
    });
    await ide.page.reload();
    await ide.waitForState("entry");
    await editor.waitFor();

    up = false;
    await drop();
    await ide.page.getByText("The connection is down").waitFor();
    await editor.pressSequentially("@ offline\n");
    up = true;
    await expect.poll(() => backedUp(ide)).toEqual([`@ offline\n${OLD}`]);

    writeFileSync(path, "@ theirs\n");
    await ide.page.getByRole("button", { name: "Take theirs" }).click();
    await expect.poll(() => editor.textContent()).toBe("@ theirs");
    writeFileSync(path, "@ theirs again\n");
    await expect.poll(() => editor.textContent()).toBe("@ theirs again");

    rmSync(path);
    await ide.page.getByRole("button", { name: "Save it again" }).click();
    await expect.poll(() => existsSync(path) && readFileSync(path, "utf8")).toBe("@ theirs again\n");
    expect([readdirSync(ide.lab), ide.errors]).toEqual([["start.s"], []]);
  });
});
