import { range } from "../../src/util/lists";
import { Random } from "../../src/util/random";
import { type Bench, maha } from "../harness";

const JS_YAML = `const model = require("js-yaml").load(require("node:fs").readFileSync(process.argv[1], "utf8"));
  console.log(model.transitions.length);`;
const MOST_MEGABYTES = 400;

/** An automaton on a ring, so that every state is of use, with ten transitions for each state. */
function automaton(transitions: number): string {
  const [states, random] = [transitions / 10, new Random(1)];
  const lines = range(transitions).map((i) => {
    const to = i < states ? (i + 1) % states : random.below(states);
    return `  - [s${i % states}, ${random.pick(["a", "b", "c", "d"])}, s${to}, ${random.between(1, 999) / 10}]\n`;
  });
  return `kind: mpa\ninitial: {s0: 0}\nfinal: all\ntransitions:\n${lines.join("")}`;
}

function transitions(bench: Bench): void {
  const [small, large] = [1e5, 1e6].map((count) => bench.file(`mpa-${count}.yaml`, automaton(count)));
  const commands = [maha("validate", small), [process.execPath, "-e", JS_YAML, small], maha("validate", large)];
  const [ours, measured, tenfold] = bench.inTurn(commands, { runs: 5 });
  bench.check(ours.stdout.endsWith(": valid mpa\n") && measured.stdout === "100000\n", "both read the automaton");
  bench.row({
    work: "`validate`, 10⁵ transitions",
    ours,
    beside: { name: "js-yaml's `load`", measured },
    limit: 2,
    aim: 1,
  });
  bench.row({ work: "`validate`, 10⁶ transitions", ours: tenfold, beside: { name: "10⁵", measured: ours }, limit: 11 });
  bench.check(!(tenfold.megabytes > 11 * ours.megabytes), "ten times the transitions take at most 11 times the memory");
}

function dense(bench: Bench): void {
  const random = new Random(2);
  const rows = range(1000).map(() => range(1000).map(() => random.between(1, 9999) / 10));
  const arcs = (row: number[], to: number) => row.map((value, from) => `    - [x${from + 1}, x${to + 1}, ${value}]\n`);
  const spellings = {
    rows: () => `kind: smpl\nA:\n${rows.map((row) => `  - [${row.join(", ")}]\n`).join("")}`,
    text: () => `kind: smpl\nA: |\n${rows.map((row) => `  ${row.join(" ")}\n`).join("")}`,
    arcs: () => `kind: smpl\nA:\n  arcs:\n${rows.flatMap(arcs).join("")}`,
    JSON: () => JSON.stringify({ kind: "smpl", A: rows }),
  };
  const last = rows.map((row) => Math.max(...row));
  for (const [spelling, text] of Object.entries(spellings)) {
    const file = bench.file(spelling === "JSON" ? "dense.json" : "dense.yaml", text());
    const ours = bench.measure(maha("validate", file));
    const step = bench.measure(maha("simulate", file, "--steps", "1", "--last", "--format", "json"), { runs: 1 });
    bench.check(
      `${JSON.parse(step.stdout).steps[0].state}` === `${last}`,
      `the matrix as ${spelling} is read correctly`,
    );
    bench.check(!(ours.megabytes > MOST_MEGABYTES), `the matrix as ${spelling} loads in ${MOST_MEGABYTES} MB`);
    bench.row({ work: `\`validate\`, dense 1000 × 1000 as ${spelling}`, ours });
  }
}

export function run(bench: Bench): void {
  transitions(bench);
  dense(bench);
}
