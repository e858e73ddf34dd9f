const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const BUNDLE = join(__dirname, "../dist/maha.cjs");

/** Where the build keeps what V8 compiled while it ran `command`. @param {string} command */
const cacheOf = (command) => join(__dirname, `../dist/${command}.cache`);

/** @param {string} command */
function readCache(command) {
  try {
    return /^[a-z-]+$/.test(command) ? readFileSync(cacheOf(command)) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * Compiles the bundle, which is ASCII text that evaluates to a function. Without `cachedData` it only starts more
 * slowly, and V8 passes over a cache from another version of Node.
 * @param {Buffer} [cachedData]
 * @returns {{ script: import("node:vm").Script, main: (args: string[]) => Promise<number> }}
 */
function load(cachedData, filename = BUNDLE) {
  const script = new Script(readFileSync(BUNDLE, "latin1"), { filename, cachedData });
  const bundle = { exports: /** @type {any} */ ({}) };
  script.runInThisContext()(bundle, require, join(BUNDLE, ".."));
  return { script, main: bundle.exports.main };
}

module.exports = { cacheOf, load, readCache };
