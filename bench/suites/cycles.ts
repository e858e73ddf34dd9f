import { Value } from "../../src/numbers/value";
import { grouped } from "../../src/util/limits";
import { range } from "../../src/util/lists";
import { Random } from "../../src/util/random";
import { type Bench, type Measured, maha } from "../harness";

const WORST = ["--only", "worst", "--format", "json"];
const worstOf = ({ stdout }: Measured): string | undefined => JSON.parse(stdout).worst.fraction;

/** Writes a DIMACS file whose arcs are `[from, to, weight]`, with nodes counted from 0. */
function dimacs(bench: Bench, name: string, nodes: number, arcs: readonly (readonly number[])[]): string {
  const lines = arcs.map(([from, to, weight]) => `a ${from + 1} ${to + 1} ${weight} 1\n`);
  return bench.file(`${name}.d`, `p ${name} ${nodes} ${arcs.length}\n${lines.join("")}`);
}

/** A ring through all nodes, which makes it strongly connected, and four random arcs for each node. */
function randomGraph(bench: Bench, nodes: number, heaviest: number, seed: number): string {
  const random = new Random(seed);
  const ends = [
    ...range(nodes).map((node) => [node, (node + 1) % nodes]),
    ...range(4 * nodes).map(() => [random.below(nodes), random.below(nodes)]),
  ];
  const arcs = ends.map(([from, to]) => [from, to, random.between(1, heaviest)]);
  return dimacs(bench, "random", nodes, arcs);
}

/** The number of rounds varies much from graph to graph, for both programs, so there are several. */
function besideLemon(bench: Bench): void {
  const lemon = bench.compile("howard.cc", "g++ and liblemon-dev", ["-llemon"]);
  if (!lemon) return;
  const graphs = [1000, 10_000].flatMap((heaviest) => [1, 2, 3].map((seed) => ({ heaviest, seed })));
  for (const { heaviest, seed } of graphs) {
    const file = randomGraph(bench, 1e5, heaviest, seed);
    const commands = [maha("analyze", file), maha("analyze", file, ...WORST), [lemon, file]];
    const [table, worst, measured] = bench.inTurn(commands, { runs: 5 });
    const [weight, length] = measured.stdout.split(" ").map(Number);
    bench.check(worstOf(worst) === Value.of(weight, length).toFraction(), "LEMON finds the same cycle mean");
    const common = { beside: { name: "LEMON `HowardMmc`", measured }, limit: 1, aim: 0.5 };
    bench.row({
      work: `10⁵ nodes, 5·10⁵ arcs, weights to ${grouped(heaviest)}, graph ${seed}: \`--only worst\``,
      ours: worst,
      ...common,
      limit: 0.7,
    });
    bench.row({ work: `the same: all figures, as a table`, ours: table, ...common });
  }
}

/** `arcsAt` gives the arcs out of each node, of which the heaviest circuit must have the mean 7. */
function scaling(bench: Bench, name: string, arcsAt: (node: number, nodes: number) => number[][]): void {
  const commands = [1e6, 1e5].map((nodes) => {
    const arcs = range(nodes).flatMap((node) => arcsAt(node, nodes));
    return maha("analyze", dimacs(bench, `${name}${nodes}`, nodes, arcs));
  });
  const [ours, measured] = bench.inTurn(commands);
  bench.check(/worst +│ +7 │/.test(ours.stdout), `the ${name} has the cycle time 7`);
  bench.check(!(ours.megabytes > 11 * measured.megabytes), `memory is in proportion to the arcs of the ${name}`);
  bench.row({ work: `a ${name} of 10⁶ nodes`, ours, beside: { name: "10⁵ nodes", measured }, limit: 11 });
}

export function run(bench: Bench): void {
  besideLemon(bench);
  scaling(bench, "ring", (node, nodes) => [[node, (node + 1) % nodes, node % 2 ? 4 : 10]]);
  scaling(bench, "chain", (node, nodes) => [
    [node, node, node % 8],
    ...(node + 1 < nodes ? [[node, node + 1, 1]] : []),
  ]);
}
