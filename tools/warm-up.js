// Runs the bundle and saves what V8 compiled, which `bin/maha.js` hands back to V8 on every start. Reading a cache
// takes time in proportion to its size, so the commands that scripts call in loops each have their own.
const { writeFileSync } = require("node:fs");
const { cacheOf, load } = require("../bin/load.js");

const CALLS = {
  validate: ["models/gaubert.yaml models/maintenance.yaml models/predictive.yaml"],
  simulate: ["models/gaubert.yaml --word abba", "models/production-line.yaml --word l1,l2 --format json"],
  analyze: ["models/railway.yaml", "models/gaubert.yaml --format json"],
  "check-equiv": ["models/gaubert.yaml models/gaubert-smpl.yaml", "models/job-order.yaml models/no-double-b.yaml"],
};

async function warmUp() {
  for (const [command, calls] of Object.entries(CALLS)) {
    // Under a name of its own, V8 compiles the bundle afresh.
    const { script, main } = load(undefined, command);
    for (const call of calls) await main([command, ...call.split(" ")]);
    writeFileSync(cacheOf(command), script.createCachedData());
  }
}

warmUp();
