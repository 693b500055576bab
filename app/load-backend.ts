import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Script } from "node:vm";

type Backend = typeof import("./backend");

const BUNDLE = join(import.meta.dirname, "backend.cjs");
// V8 ignores a cache that another version of it made, but crashes on one from another system.
const CACHE = join(import.meta.dirname, `backend-${process.platform}-${process.arch}.cache`);

/** Starts the bundle from V8's compiled code if the build has left any, which takes a quarter off a short run. */
export function loadBackend(): Backend {
  // The build leaves the bundle in ASCII, which is quickest to read.
  const script = new Script(`(function (module, require, __dirname) {${readFileSync(BUNDLE, "latin1")}\n})`, {
    filename: BUNDLE,
    cachedData: existsSync(CACHE) ? readFileSync(CACHE) : undefined,
  });
  // The build asks for this after a typical run, when the functions that it needed have been compiled.
  if (process.env.STEPPINGSTONE_WRITE_CACHE) process.on("exit", () => writeFileSync(CACHE, script.createCachedData()));
  const loaded = { exports: {} };
  script.runInThisContext()(loaded, createRequire(BUNDLE), import.meta.dirname);
  return loaded.exports as Backend;
}
