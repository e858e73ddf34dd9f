/** Language inclusion on the pairs of `inclusions.tsv`: automata from the ARMC model checker, with Mata's answers. */
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { type Bench, hasProgram, type Measured, maha } from "../harness";

const SECONDS = 10;
const JSON_VERDICT = ["--format", "json", "--timeout", `${SECONDS}`];
const OPENFST = `fstcompile --acceptor "$0" | fstdeterminize - "$0.fst" &&
  fstcompile --acceptor "$1" | fstdeterminize - "$1.fst" && fstequivalent "$0.fst" "$1.fst"`;

interface Nfa {
  readonly initial: readonly string[];
  readonly final: readonly string[];
  readonly transitions: readonly (readonly [from: string, letter: string, to: string])[];
}

function readTable(path: string): Record<string, string>[] {
  const [head, ...lines] = readFileSync(path, "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split("\t"));
  return lines.map((cells) => Object.fromEntries(head.map((key, i) => [key, cells[i]])));
}

function readNfa(bench: Bench, path: string): Nfa {
  const nfa = JSON.parse(bench.measure(maha("convert", path, "--format", "json"), { runs: 1 }).stdout);
  const listed = (states: string[] | "all") => (states === "all" ? nfa.states : states);
  return { ...nfa, initial: listed(nfa.initial), final: listed(nfa.final) };
}

function accepts({ initial, final, transitions }: Nfa, word: readonly string[]): boolean {
  let states = new Set(initial);
  for (const read of word) {
    const before = states;
    states = new Set(transitions.filter(([from, letter]) => letter === read && before.has(from)).map(([, , to]) => to));
  }
  return final.some((state) => states.has(state));
}

/** OpenFst has one initial state, so state 0 is new, and has the transitions of all the initial ones. */
function asAtt({ initial, final, transitions }: Nfa, labels: Map<string, number>): string {
  const numberIn = (known: Map<string, number>, name: string) =>
    known.get(name) ?? known.set(name, known.size + 1).size;
  const states = new Map<string, number>();
  const arc = (from: number, letter: string, to: string) =>
    `${from} ${numberIn(states, to)} ${numberIn(labels, letter)}\n`;
  const starts = new Set(initial);
  return [
    ...transitions.filter(([from]) => starts.has(from)).map(([, letter, to]) => arc(0, letter, to)),
    ...transitions.map(([from, letter, to]) => arc(numberIn(states, from), letter, to)),
    ...final.map((state) => `${numberIn(states, state)}\n${starts.has(state) ? "0\n" : ""}`),
  ].join("");
}

/** Checks one direction against the table, and replays its counterexample here. */
function checkDirection(
  bench: Bench,
  paths: readonly string[],
  nfas: readonly Nfa[],
  holds: string,
  shortest: string,
): Measured {
  const measured = bench.measure(maha("check-equiv", ...paths, "--included", ...JSON_VERDICT), { codes: [0, 1, 3] });
  const { verdict, counterexample } = JSON.parse(measured.stdout);
  const what = paths.join(" in ");
  bench.check(verdict === (holds === "true" ? "holds" : "fails"), `the verdict on ${what} is that of the table`);
  if (!counterexample) return measured;
  const { word } = counterexample;
  bench.check(accepts(nfas[0], word) && !accepts(nfas[1], word), `the word refutes ${what}`);
  bench.check(shortest === "?" || word.length === Number(shortest), `the word against ${what} is a shortest one`);
  return measured;
}

const total = (runs: readonly Measured[]): Measured => ({
  ...runs[0],
  cpu: runs.reduce((sum, { cpu }) => sum + cpu, 0),
  megabytes: Math.max(...runs.map(({ megabytes }) => megabytes)),
});

/** Both tools on "do the two have one language?". A run that is cut counts as the time of the cut. */
function race(bench: Bench, paths: readonly string[], nfas: readonly Nfa[], equal: boolean): Measured[] {
  const labels = new Map<string, number>();
  const files = nfas.map((nfa, side) => bench.file(`${side}.att`, asAtt(nfa, labels)));
  const commands = [maha("check-equiv", ...paths, ...JSON_VERDICT), ["bash", "-c", OPENFST, ...files]];
  const [ours, theirs] = bench.inTurn(commands, { seconds: SECONDS, codes: [0, 1, 2] });
  bench.check((ours.code === 0) === equal, `the verdict on ${paths.join(" and ")} is that of the table`);
  if (theirs.code === 124) return [ours, { ...theirs, cpu: SECONDS }];
  bench.check((theirs.code === 0) === equal, `OpenFst agrees on ${paths.join(" and ")}`);
  return [ours, theirs];
}

export function run(bench: Bench): void {
  const { data } = bench;
  if (!data || !existsSync(join(data, "inclusions.tsv"))) {
    bench.skip("the pairs of automata", "`--data FOLDER` with `inclusions.tsv`");
    return;
  }
  const withOpenFst = hasProgram("fstequivalent");
  const pairs = readTable(join(data, "inclusions.tsv")).map((row) => {
    const paths = [row.left, row.right].map((path) => join(data, path));
    const nfas = paths.map((path) => readNfa(bench, path));
    const both = total([
      checkDirection(bench, paths, nfas, row.left_in_right, row.shortest_only_left),
      checkDirection(bench, paths.toReversed(), nfas.toReversed(), row.right_in_left, row.shortest_only_right),
    ]);
    const equal = row.left_in_right === "true" && row.right_in_left === "true";
    return { both, mata: Number(row.mata_ms) / 1000, raced: withOpenFst ? race(bench, paths, nfas, equal) : [] };
  });
  if (withOpenFst) {
    const [ours, measured] = [0, 1].map((tool) => total(pairs.map(({ raced }) => raced[tool])));
    const work = `${pairs.length} pairs of automata, equal or not, each cut at ${SECONDS} s`;
    bench.row({ work, ours, beside: { name: "OpenFst", measured }, limit: 0.5, aim: 0.25 });
    const won = pairs.filter(({ raced }) => raced[0].cpu < raced[1].cpu).length;
    const cut = pairs.filter(({ raced }) => raced[1].code === 124).length;
    bench.note(`maha is the faster on ${won} of the ${pairs.length} pairs. OpenFst was cut on ${cut}.`);
  } else {
    bench.skip("OpenFst", "libfst-tools");
  }
  const ours = total(pairs.map(({ both }) => both));
  bench.row({ work: "the same pairs, each inclusion by a process of its own", ours });
  const mata = pairs.reduce((sum, pair) => sum + pair.mata, 0);
  const hardest = pairs.reduce((a, b) => (b.mata > a.mata ? b : a));
  bench.note(
    `For both inclusions of every pair, the table records ${mata.toFixed(2)} s for Mata, on another machine and without ` +
      `starting a process; maha takes ${(ours.cpu / mata).toFixed(1)} times that. On Mata's hardest pair, Mata has ` +
      `${hardest.mata.toFixed(2)} s and maha ${hardest.both.cpu.toFixed(2)} s.`,
  );
}
