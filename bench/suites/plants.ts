import { range } from "../../src/util/lists";
import { Random } from "../../src/util/random";
import { type Bench, maha } from "../harness";

const [MACHINES, PRODUCTS, MOST_SECONDS] = [200, 50, 2];

const OPERATION = '{name: op, on: "m[i]", time: "t[j][i]", hold: HOLD}';
const BUFFER = '{name: wait, on: "buffer[i]", time: 0, hold: true}';

/** The resources beside the machines, and the tasks of one station. */
const LINES = {
  "unbounded buffers": ["", OPERATION.replace("HOLD", "false")],
  "no buffers": ["", OPERATION.replace("HOLD", "true")],
  "buffers of two": [', "buffer[1..n]": 2', `${OPERATION.replace("HOLD", "true")}, ${BUFFER}`],
};

export function run(bench: Bench): void {
  const random = new Random(1);
  const times = range(PRODUCTS).map(() => range(MACHINES).map(() => random.between(1, 9999) / 10));
  const longest = Math.max(...times.flat());
  for (const [name, [resources, station]] of Object.entries(LINES)) {
    const file = bench.file(
      "line.yaml",
      `kind: smpl
parameters: {n: ${MACHINES}, t: ${JSON.stringify(times)}}
resources: {"m[1..n]": 1${resources}}
modes:
  product: {for: j in 1..${PRODUCTS}, tasks: [{for: i in 1..n, tasks: [${station}]}]}
`,
    );
    const ours = bench.measure(maha("analyze", file, "--only", "worst", "--format", "json"));
    const { lower, upper } = JSON.parse(ours.stdout).worst;
    bench.check(lower === longest && upper === longest, `with ${name}, the worst cycle time is the longest task`);
    bench.check(ours.cpu <= MOST_SECONDS, `the line with ${name} takes at most ${MOST_SECONDS} s`);
    bench.row({ work: `\`analyze --only worst\`, ${MACHINES} machines, ${PRODUCTS} products, ${name}`, ours });
  }
}
