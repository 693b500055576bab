#!/usr/bin/env node
// Starts the bundled commands from V8's compiled code, which takes a quarter off a short run.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { Script } from "node:vm";

const bundle = join(import.meta.dirname, "commands.cjs");
const cache = join(import.meta.dirname, "commands.cache");

// The build leaves the bundle in ASCII, which is quickest to read. V8 ignores a cache that another version of it made.
const script = new Script(`(function (require, __dirname) {${readFileSync(bundle, "latin1")}\n})`, {
  filename: bundle,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});

// The build asks for this after a typical run, when the functions that it needed have been compiled.
if (process.env.STEPPINGSTONE_WRITE_CACHE) process.on("exit", () => writeFileSync(cache, script.createCachedData()));

script.runInThisContext()(createRequire(bundle), import.meta.dirname);
