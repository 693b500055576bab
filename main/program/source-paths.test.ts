import { expect, it } from "vitest";
import { labFolder } from "../../tests/support/scratch";
import { joinPaths, labNames } from "./source-paths";

const FILES = { "main.c": "", "inc/option.h": "", "学习/uart.c": "" };

function names(paths: string[], ...roots: string[]) {
  return [
    ...labNames(
      paths.map((path) => joinPaths(path)),
      roots,
    ).values(),
  ];
}

it("names files relative to the nearest root, in any case", () => {
  const paths = ["C:/Labs/LED/main.c", "c:/labs/led/build/shadow/src/uart.c", "C:/Labs/LED2/other.c"];
  expect(names(paths, "C:\\Labs\\LED", "C:\\Labs\\LED\\build\\shadow")).toEqual(["main.c", "src/uart.c", paths[2]]);
});

it.each([
  ["GBK that is also UTF-8", "D:\\学习\\led", `D:\\${Buffer.from("d1a7cfb0", "hex")}\\led\\main.c`],
  ["a code page without Chinese", "D:\\实验1\\led", "D:\\??1\\led\\main.c"],
  ["a share", "\\\\Server\\labs\\led", "//server/labs/led/main.c"],
])("knows the lab's folder through %s", (_, root, path) => {
  expect(names([path], "", root)).toEqual(["main.c"]);
});

it("spells a file as the folder does, and leaves a library's alone", () => {
  const lab = labFolder(FILES);
  expect(names([`${lab}/INC/Option.h`, "ѧϰ\\UART.C", "/build/newlib/main.c"], lab)).toEqual([
    "inc/option.h",
    "学习/uart.c",
    "/build/newlib/main.c",
  ]);
});

it("finds the files of a program built elsewhere by the ends of their paths", () => {
  const paths = ["E:\\work\\Main.c", "..\\..\\INC\\option.h", "../clib/heap.c"];
  expect(names(paths, labFolder(FILES))).toEqual(["main.c", "inc/option.h", "../clib/heap.c"]);
});
