import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { createServices } from "../services";
import { openTestLab } from "./testing/open-lab";

/** "; 点亮第一个灯" in GBK, as `iconv -t gbk` gives it. */
const GBK_COMMENT = Buffer.from("3b20b5e3c1c1b5dad2bbb8f6b5c6", "hex");

describe("saving", () => {
  it("keeps a file's encoding, line ends and mode", async () => {
    const { call, root } = await openTestLab({ "a.s": Buffer.concat([GBK_COMMENT, Buffer.from("\r\n nop\r\n")]) });
    chmodSync(join(root, "a.s"), 0o750);
    const file = await call("files.read", { path: "a.s" });
    expect(file).toMatchObject({ text: "; 点亮第一个灯\n nop\n", encoding: "gbk" });
    await call("files.write", { root, path: "a.s", text: "; 点亮第一个灯\n nop\n b .\n", stamp: file.stamp });
    expect(readFileSync(join(root, "a.s"))).toEqual(Buffer.concat([GBK_COMMENT, Buffer.from("\r\n nop\r\n b .\r\n")]));
    expect(statSync(join(root, "a.s")).mode & 0o777).toBe(0o750);
    expect(readdirSync(root)).toEqual(["a.s"]);
  });

  it("refuses a character that the encoding lacks, unless asked for UTF-8", async () => {
    const { call, root } = await openTestLab({ "a.s": GBK_COMMENT });
    const save = { root, path: "a.s", text: "; 🙂", stamp: null };
    await expect(call("files.write", save)).rejects.toThrow("UTF-8");
    expect(readFileSync(join(root, "a.s"))).toEqual(GBK_COMMENT);
    await call("files.write", { ...save, utf8: true });
    expect(readFileSync(join(root, "a.s"), "utf8")).toBe("; 🙂");
  });

  it("does not overwrite a change made by another program", async () => {
    const { call, root } = await openTestLab({ "a.s": "old" });
    const stamp = await call("files.stamp", { path: "a.s" });
    writeFileSync(join(root, "a.s"), "new");
    expect(await call("files.write", { root, path: "a.s", text: "mine", stamp })).toBeNull();
    expect(readFileSync(join(root, "a.s"), "utf8")).toBe("new");
  });
});

it("tells text from binary, missing and oversized files", async () => {
  const { call } = await openTestLab({
    "a.bin": Buffer.from("0000a0e30000a0e3feffffea", "hex"),
    "wide.s": Buffer.from("\ufeffnop", "utf16le"),
    "huge.s": Buffer.alloc(17 << 20, "a"),
  });
  const kinds = await Promise.all(["a.bin", "wide.s", "huge.s", "no.s"].map((path) => call("files.read", { path })));
  expect(kinds.map(({ kind }) => kind)).toEqual(["binary", "text", "too-large", "missing"]);
});

describe("the tree", () => {
  it("lists folders first and numbers in their order, without version control's own files", async () => {
    const { call } = await openTestLab({ "10.s": "", "2.s": "", "src/b.c": "", ".git/HEAD": "" });
    expect((await call("files.list", {})).entries.map(({ path }) => path)).toEqual(["src", "src/b.c", "2.s", "10.s"]);
  });

  it("never creates or renames over something, and refuses names that Windows would", async () => {
    const { call, root } = await openTestLab({ "a.s": "a", "b.s": "b", "src/c.s": "" });
    await expect(call("files.create", { path: "a.s", folder: false })).rejects.toThrow("already exists");
    await expect(call("files.rename", { from: "a.s", to: "b.s" })).rejects.toThrow("already exists");
    await expect(call("files.rename", { from: "src", to: "src/inner" })).rejects.toThrow("into itself");
    for (const path of ["aux.c", "what?.s", "end.", "con/a.s"]) {
      await expect(call("files.create", { path, folder: false })).rejects.toThrow("cannot be a name");
    }
    await call("files.rename", { from: "a.s", to: "新 目录/a.S" });
    expect(readFileSync(join(root, "新 目录", "a.S"), "utf8")).toBe("a");
  });

  it("gives a deleted folder back, even after a restart, but not over a new one", async () => {
    const { call, root, home } = await openTestLab({ "src/a.c": "int a;" });
    await call("trash.add", { path: "src" });
    expect(existsSync(join(root, "src"))).toBe(false);
    const again = createServices(home);
    await again.call("lab.open", { path: root });
    const [{ id }] = await again.call("trash.list", {});
    mkdirSync(join(root, "src"));
    await expect(again.call("trash.restore", { id })).rejects.toThrow("already exists");
    await again.call("trash.add", { path: "src" });
    await again.call("trash.restore", { id });
    expect(readFileSync(join(root, "src", "a.c"), "utf8")).toBe("int a;");
    await again.close();
  });

  it("tells windows of a change in a subfolder", async () => {
    const { call, root, services } = await openTestLab({ "src/a.c": "" });
    const events = [];
    services.connect((message) => events.push(message));
    await call("files.list", {});
    writeFileSync(join(root, "src", "b.c"), "");
    await expect.poll(() => events).toContainEqual({ event: "files.changed", data: { listing: true } });
  });
});

it("finds text in any encoding, as plain text", async () => {
  const { call, root } = await openTestLab({
    "a.s": GBK_COMMENT,
    "b.c": "x;\n  led(.*) LED leds\n",
    "build/c.s": "led",
    "build/.steppingstone": "",
  });
  const find = async (query, matchCase = false, wholeWord = false) =>
    (await call("files.search", { query, matchCase, wholeWord })).matches.map((m) => `${m.file}:${m.line}:${m.column}`);
  expect(await find("第一")).toEqual(["a.s:1:5"]);
  expect(await find("(.*)")).toEqual(["b.c:2:6"]);
  expect(await find("LED", true)).toEqual(["b.c:2:11"]);
  expect(await find("le", false, true)).toEqual([]);
  writeFileSync(join(root, "b.c"), "le");
  expect(await find("le", false, true)).toEqual(["b.c:1:1"]);
});

it("changes the fingerprint for a source, even in a folder named build, but not for notes or our output", async () => {
  const output = { "build-steppingstone/a.elf": "", "build-steppingstone/.steppingstone": "" };
  const { call, root } = await openTestLab({ "build/a.s": "nop", "notes.md": "", ...output });
  const before = await call("files.fingerprint", {});
  for (const path of ["notes.md", "build-steppingstone/a.elf"]) writeFileSync(join(root, path), "more");
  expect(await call("files.fingerprint", {})).toBe(before);
  writeFileSync(join(root, "build/a.s"), "b .\n");
  expect(await call("files.fingerprint", {})).not.toBe(before);
});
