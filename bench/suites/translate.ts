import { range } from "../../src/util/lists";
import { Random } from "../../src/util/random";
import { type Bench, maha } from "../harness";

const LETTERS = ["a", "b", "c"];
const TRANSITIONS_PER_STATE = 10;
/** On the growth of time and of memory, for ten times the transitions. */
const LIMIT = 11;

/** A random automaton in which a ring makes every state reachable. */
function automaton(transitions: number): string {
  const [states, random] = [transitions / TRANSITIONS_PER_STATE, new Random(3)];
  const lines = range(transitions).map((t) => {
    const to = t < states ? (t + 1) % states : random.below(states);
    return `  - [s${t % states}, ${random.pick(LETTERS)}, s${to}, ${random.between(1, 99)}]\n`;
  });
  return `kind: mpa\ninitial: {s0: 0}\nfinal: {s1: 0}\ntransitions:\n${lines.join("")}`;
}

export function run(bench: Bench): void {
  const sizes = [1e5, 1e4, 1e3];
  const automata = sizes.map((size) => bench.file(`mpa-${size}.yaml`, automaton(size)));
  const hybrids = sizes.map((size) => bench.file(`maha-${size}.yaml`));
  const jobs = [
    { name: "`translate mpa2maha`", args: (i: number) => ["translate", "mpa2maha", automata[i], "-o", hybrids[i]] },
    { name: "`abstract` of the automaton", args: (i: number) => ["abstract", automata[i]] },
    { name: "`abstract` of its translation", args: (i: number) => ["abstract", hybrids[i]] },
    { name: "`translate maha2mpa`", args: (i: number) => ["translate", "maha2mpa", hybrids[i]] },
  ];
  const count = (i: number) => `${sizes[i].toLocaleString("en")} transitions`;
  for (const { name, args } of jobs) {
    const commands = sizes.map((_, i) => maha(...args(i)));
    const results = bench.inTurn(commands, { discard: true });
    for (const i of range(sizes.length - 1)) {
      const [ours, measured] = [results[i], results[i + 1]];
      bench.check(!(ours.megabytes > LIMIT * measured.megabytes), `memory grows at most ${LIMIT} times (${name})`);
      bench.row({ work: `${name}, ${count(i)}`, ours, beside: { name: count(i + 1), measured }, limit: LIMIT });
    }
  }
  const [before, after] = [automata[0], hybrids[0]].map((file) => {
    const { stdout } = bench.measure(
      maha("simulate", file, "--word", "abc", "--repeat", "8", "--last", "--format", "json"),
      { runs: 1 },
    );
    return JSON.stringify(JSON.parse(stdout).steps[0].state);
  });
  bench.check(before === after, "the automaton and its translation reach the same state");
}
