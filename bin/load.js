const { readFileSync, statSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const BUNDLE = join(__dirname, "../dist/maha.cjs");

/**
 * Where the build keeps what V8 compiled while it ran `command`. V8 would accept the cache of a Node with a near
 * version, and then crash, so the name holds all that tells one build of Node from another.
 * @param {string} command
 */
function cacheOf(command) {
  const build = [process.version, process.versions.v8, process.platform, process.arch, statSync(process.execPath).size];
  return join(__dirname, `../dist/${command}-${build.join("-")}.cache`);
}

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
 * slowly.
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
