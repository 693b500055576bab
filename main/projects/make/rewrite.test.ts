import iconv from "iconv-lite";
import { expect, it } from "vitest";
import { Remedies } from "./remedies";
import { rewrite } from "./rewrite";

it.each([
  ["gbk", true],
  ["utf8", false],
])("gives make the file names of a GBK Makefile in %s", (codec, namesInCodePage) => {
  const source = { path: "Makefile", text: "all: 主程序.o\r\n", encode: (piece: string) => iconv.encode(piece, "gbk") };
  const around = { paths: [], optimises: false, remedies: new Remedies(), namesInCodePage };
  expect(rewrite(source, around)).toEqual(iconv.encode("all: 主程序.o\n", codec));
});
