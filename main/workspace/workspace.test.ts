import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { openTestLab } from "./testing/open-lab";

async function labWithLinks() {
  const lab = await openTestLab({ "start.s": "nop\n", "..odd/a.s": "odd" });
  symlinkSync(join(lab.scratch, "secret.txt"), join(lab.root, "file-link"));
  symlinkSync(lab.scratch, join(lab.root, "folder-link"));
  symlinkSync(join(lab.scratch, "new.txt"), join(lab.root, "dangling"));
  symlinkSync("start.s", join(lab.root, "inner-link"));
  return lab;
}

describe("paths from a window", () => {
  it("cannot read, write or check anything outside the lab", async () => {
    const { call, root, scratch } = await labWithLinks();
    const outside = ["../secret.txt", "a/../../secret.txt", "../lab2/x", join(scratch, "secret.txt"), "a\0b"];
    for (const path of [...outside, "file-link", "folder-link/secret.txt", "folder-link/new/deep.txt", "dangling"]) {
      await expect(call("files.read", { path })).rejects.toThrow("outside the lab");
      await expect(call("files.stamp", { path })).rejects.toThrow("outside the lab");
      await expect(call("files.write", { root, path, text: "x", stamp: null })).rejects.toThrow("outside the lab");
      await expect(call("build.check", { file: path, text: "" })).rejects.toThrow("outside the lab");
    }
    expect(readdirSync(scratch).sort()).toEqual(["home", "lab", "secret.txt"]);
    expect(readFileSync(join(scratch, "secret.txt"), "utf8")).toBe("secret");
  });

  it("cannot create, move or delete anything outside the lab, or the lab itself", async () => {
    const { call, scratch } = await labWithLinks();
    for (const path of ["../secret.txt", "folder-link/secret.txt", join(scratch, "secret.txt"), ".", "..", "a/.."]) {
      await expect(call("files.create", { path, folder: false })).rejects.toThrow("the lab");
      await expect(call("files.rename", { from: path, to: "here" })).rejects.toThrow("the lab");
      await expect(call("files.rename", { from: "start.s", to: path })).rejects.toThrow("the lab");
      await expect(call("trash.add", { path })).rejects.toThrow("the lab");
    }
    await expect(call("trash.restore", { id: "../../secret.txt" })).rejects.toThrow("refused");
    expect(readdirSync(scratch).sort()).toEqual(["home", "lab", "secret.txt"]);
  });

  it("do not list or search through links that lead out", async () => {
    const { call } = await labWithLinks();
    const { entries } = await call("files.list", {});
    expect(entries.map(({ path }) => path)).toEqual(["..odd", "..odd/a.s", "inner-link", "start.s"]);
    expect((await call("files.search", { query: "secret", matchCase: false, wholeWord: false })).matches).toEqual([]);
  });

  it("follow a link that stays inside, and keep it a link", async () => {
    const { call, root } = await labWithLinks();
    await call("files.write", { root, path: "inner-link", text: "b .\n", stamp: null });
    expect(readFileSync(join(root, "start.s"), "utf8")).toBe("b .\n");
  });

  it("cannot land in a lab that was opened since they were sent", async () => {
    const { call, root, scratch } = await labWithLinks();
    await call("lab.open", { path: scratch });
    await expect(call("files.write", { root, path: "start.s", text: "x", stamp: null })).rejects.toThrow("not open");
  });
});
