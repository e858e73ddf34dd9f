const { readFileSync, statSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const DIST = join(__dirname, "../dist");

/** Start-up takes time in proportion to the bundle, so the commands that scripts call in loops each have their own. */
const BUNDLES = ["all", "validate", "simulate", "analyze", "check-equiv", "calc"];

/**
 * Where the build keeps what V8 compiled while it ran `bundle`. V8 would accept the cache of a Node with a near
 * version, and then crash, so the name holds all that tells one build of Node from another.
 * @param {string} bundle
 */
function cacheOf(bundle) {
  const build = [process.version, process.versions.v8, process.platform, process.arch, statSync(process.execPath).size];
  return join(DIST, `${bundle}-${build.join("-")}.cache`);
}

/** @param {string} bundle */
function readCache(bundle) {
  try {
    return readFileSync(cacheOf(bundle));
  } catch {
    return undefined;
  }
}

/**
 * Compiles a bundle, which is ASCII text that evaluates to a function. Without `cachedData` it only starts more slowly.
 * @param {string} bundle
 * @param {Buffer} [cachedData]
 * @returns {{ script: import("node:vm").Script, main: (args: string[]) => Promise<number> }}
 */
function load(bundle, cachedData) {
  const filename = join(DIST, `${bundle}.cjs`);
  const script = new Script(readFileSync(filename, "latin1"), { filename, cachedData });
  const module = { exports: /** @type {any} */ ({}) };
  script.runInThisContext()(module, require, DIST);
  return { script, main: module.exports.main };
}

module.exports = { BUNDLES, cacheOf, load, readCache };
