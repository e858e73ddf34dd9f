const { readFileSync } = require("node:fs");
const { join } = require("node:path");
const { Script } = require("node:vm");

const BUNDLE = join(__dirname, "../dist/maha.cjs");
const CACHE = join(__dirname, "../dist/maha.cache");

/**
 * Compiles the bundle with the code cache that the build left. V8 passes over a cache from another version of Node.
 * @returns {{ script: import("node:vm").Script, main: (args: string[]) => Promise<number> }}
 */
function load() {
  let cachedData;
  try {
    cachedData = readFileSync(CACHE);
  } catch {
    // Without the cache it only starts more slowly.
  }
  const source = `(function (module, require) {${readFileSync(BUNDLE, "utf8")}\n})`;
  const script = new Script(source, { filename: BUNDLE, cachedData });
  const bundle = { exports: /** @type {any} */ ({}) };
  script.runInThisContext()(bundle, require);
  return { script, main: bundle.exports.main };
}

module.exports = { CACHE, load };
