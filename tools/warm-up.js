// Runs the bundle once and saves what V8 compiled, which `bin/load.js` hands back to V8 on every start.
const { writeFileSync } = require("node:fs");
const { CACHE, load } = require("../bin/load.js");

const { script, main } = load();
main(["--help"]).then(() => writeFileSync(CACHE, script.createCachedData()));
