// Runs each bundle and saves what V8 compiled, which `bin/maha.js` hands back to V8 on every start.
const { writeFileSync } = require("node:fs");
const { BUNDLES, cacheOf, load } = require("../bin/load.js");

/** By bundle. Reading a cache takes time in proportion to its size, so these are only the most usual calls. */
const CALLS = [
  ["all", "info models/gaubert.yaml"],
  ["all", "convert models/maintenance.yaml"],
  ["calc", "calc star(eye(40)+-1)^2 --format csv"],
  ["calc", "calc eig([1,2;3,4])"],
  ["validate", "validate models/gaubert.yaml models/maintenance.yaml models/predictive.yaml"],
  ["simulate", "simulate models/gaubert.yaml --word abba"],
  ["simulate", "simulate models/production-line.yaml --word l1,l2 --format json"],
  ["analyze", "analyze models/railway.yaml"],
  ["analyze", "analyze models/gaubert.yaml --format json"],
  ["analyze", "analyze models/downsampler.xml"],
  ["check-equiv", "check-equiv models/gaubert.yaml models/gaubert-smpl.yaml"],
  ["check-equiv", "check-equiv models/job-order.yaml models/no-double-b.yaml"],
];

async function warmUp() {
  for (const bundle of BUNDLES) {
    const { script, main } = load(bundle);
    for (const [, call] of CALLS.filter(([name]) => name === bundle)) await main(call.split(" "));
    writeFileSync(cacheOf(bundle), script.createCachedData());
  }
}

warmUp();
