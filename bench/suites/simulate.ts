import { join } from "node:path";
import { range } from "../../src/util/lists";
import { Random } from "../../src/util/random";
import { type Bench, hasProgram, type Measured, maha, ROOT } from "../harness";

const LAST = ["--last", "--format", "json"];
const lastStep = ({ stdout }: Measured): { state: number[]; output: number[] } => JSON.parse(stdout).steps[0];

function startUp(bench: Bench): void {
  const commands = [maha("simulate", "models/gaubert.yaml", "--word", "abba"), [process.execPath, "-e", "0"]];
  const [ours, measured] = bench.inTurn(commands, { runs: 21 });
  bench.check(ours.stdout.includes("13"), "the paper's automaton gives 13 after abb");
  bench.row({ work: "the paper's automaton", ours, beside: { name: "`node -e 0`", measured }, limit: 2.2, aim: 2 });
}

type Weights = (random: Random, row: number, column: number) => number;

/**
 * The state swings between two shapes that are far apart, so no short list of arcs will do, and every step takes
 * the whole product in 32-bit lanes.
 */
const swinging: Weights = (random, row, column) =>
  random.between(1, 1000) + (row % 2 === column % 2 ? 0 : row % 2 ? 30_000 : 10_000);

/** The limits hold for random weights. */
function dense(bench: Bench, what: string, weights: Weights): void {
  const [size, steps, random] = [256, 40_000, new Random(1)];
  const rows = range(size).map((row) => range(size).map((column) => weights(random, row, column)));
  const model = bench.file("dense.yaml", `kind: smpl\nA:\n${rows.map((row) => `  - [${row.join(", ")}]\n`).join("")}`);
  const matrix = bench.file("dense.txt", rows.map((row) => `${row.join(" ")}\n`).join(""));
  const python = bench.numPy();
  const loop = bench.compile("dense.c", "g++");
  const script = join(ROOT, "bench/peers/dense.py");
  const peers = [
    ...(python ? [{ name: "NumPy", command: [python, script, matrix, `${steps}`], limit: 0.4, aim: 0.15 }] : []),
    ...(loop ? [{ name: "C", command: [loop, matrix, `${size}`, `${steps}`], limit: 2, aim: 1 }] : []),
  ];
  const command = maha("simulate", model, "--steps", `${steps}`, ...LAST);
  const [ours, ...theirs] = bench.inTurn([command, ...peers.map((peer) => peer.command)], { runs: 5 });
  const work = `40,000 steps, dense 256 × 256, ${what}`;
  for (const [i, { name, limit, aim }] of peers.entries()) {
    bench.check(theirs[i].stdout.trim() === lastStep(ours).state.join(" "), `${name} finds the same last state`);
    bench.row({ work, ours, beside: { name, measured: theirs[i] }, ...(weights !== swinging && { limit, aim }) });
  }
}

function longWord(bench: Bench, successors: number): void {
  if (!hasProgram("fstcompose")) {
    bench.skip("OpenFst", "libfst-tools");
    return;
  }
  const [states, letters, random] = [range(50), [1, 2], new Random(2)];
  const transitions = states.flatMap((from) =>
    letters.flatMap((letter) =>
      random
        .shuffled(states)
        .slice(0, successors)
        .map((to) => [from, letter, to, random.between(1, 99)]),
    ),
  );
  const word = range(20_000).map(() => random.pick(letters));
  const lines = (items: readonly (string | number)[]) => items.map((item) => `${item}\n`).join("");
  const listed = lines(transitions.map((each) => `  - [${each.join(", ")}]`));
  const model = bench.file("word.yaml", `kind: mpa\ninitial: {0: 0}\nfinal: all\ntransitions:\n${listed}`);
  const arcs = transitions.map(([from, letter, to, weight]) => `${from} ${to} ${letter} ${-weight}`);
  const automaton = bench.file("automaton.att", lines([...arcs, ...states]));
  const chain = bench.file("word.att", lines([...word.map((letter, k) => `${k} ${k + 1} ${letter}`), word.length]));
  const pipeline = `fstcompile --acceptor "$0" "$0.fst" && fstcompile --acceptor "$1" | fstcompose - "$0.fst" |
    fstshortestdistance --reverse | sed -n 1p`;
  const [ours, measured] = bench.inTurn([
    maha("simulate", model, "--word-file", bench.file("word.txt", word.join("")), ...LAST),
    ["bash", "-c", pipeline, automaton, chain],
  ]);
  bench.check(-Number(measured.stdout.split("\t")[1]) === lastStep(ours).output[0], "OpenFst finds the same weight");
  const work = `20,000 letters, 50 states, ${successors} successors per state and letter`;
  bench.row({ work, ours, beside: { name: "OpenFst", measured }, limit: 0.1, aim: 0.03 });
}

function scaling(bench: Bench, what: string, args: (steps: number) => string[]): void {
  const commands = [1e7, 1e6].map((steps) => maha("simulate", ...args(steps), "--format", "csv"));
  const [ours, measured] = bench.inTurn(commands, { runs: 1, discard: true });
  bench.check(!(ours.megabytes > 1.5 * measured.megabytes), `memory does not grow with the steps (${what})`);
  bench.row({ work: `10⁷ steps as CSV, ${what}`, ours, beside: { name: "10⁶ steps", measured }, limit: 11 });
}

export function run(bench: Bench): void {
  startUp(bench);
  dense(bench, "weights up to 100", (random) => random.between(1, 100));
  dense(bench, "weights up to 10⁶", (random) => random.between(1, 1e6));
  dense(bench, "a state that never settles", swinging);
  longWord(bench, 3);
  longWord(bench, 15);
  scaling(bench, "matrices", (steps) => ["models/railway.yaml", "--steps", `${steps}`]);
  scaling(bench, "expressions", (steps) => [
    "models/production-line.yaml",
    "--word",
    "l1,l2",
    "--repeat",
    `${steps / 2}`,
  ]);
}
