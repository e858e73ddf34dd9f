/**
 * `check-equiv` on 1,000 seeded pairs whose truth is known by construction: half equal, half not. None may be
 * decided wrongly, and 99% must be decided within 3 s of CPU time each. `MAHA_PAIRS=N` runs every Nth pair only.
 */
import { cached, range } from "../../src/util/lists";
import { Random } from "../../src/util/random";
import { type Bench, maha, markdownTable } from "../harness";
import { AUTOMATON_FAMILIES, AVERAGE_ADDED } from "../pairs/automata";
import type { Family } from "../pairs/family";
import { SYSTEM_FAMILIES } from "../pairs/systems";

const SECONDS = 3;
const LEAST_SHARE = 0.99;
/** The time-out is in wall time, so it leaves room for a busy machine. */
const TIMEOUT = 5 * SECONDS;
const SEEDS_PER_FAMILY = 1000;

interface Result {
  readonly family: Family;
  readonly seed: number;
  readonly verdict: string;
  readonly method: string;
  readonly cpu: number;
  readonly megabytes: number;
}

const isWrong = ({ family, verdict }: Result) => verdict === (family.equal ? "fails" : "holds");
const isDecided = (result: Result) => result.verdict !== "unknown" && !isWrong(result) && result.cpu <= SECONDS;
const percent = (part: number, whole: number) => `${((100 * part) / whole).toFixed(1)}%`;

function decide(bench: Bench, family: Family, seed: number): Result {
  const documents = family.make(new Random(seed));
  const files = documents.map((document, side) => bench.file(`${side}.json`, JSON.stringify(document)));
  const command = maha("check-equiv", ...files, "--timeout", String(TIMEOUT), "--format", "json");
  const { stdout, cpu, megabytes } = bench.measure(command, { runs: 1, codes: [0, 1, 3] });
  const { verdict, method } = JSON.parse(stdout);
  return { family, seed, verdict, method, cpu, megabytes };
}

function grouped<Key>(results: readonly Result[], keysOf: (result: Result) => readonly Key[]): [Key, Result[]][] {
  const groups = new Map<Key, Result[]>();
  for (const result of results) for (const key of keysOf(result)) cached(groups, key, () => []).push(result);
  return [...groups];
}

function byFamily(results: readonly Result[]): string {
  const rows = grouped(results, ({ family }) => [family]).map(([{ name, equal }, own]) => {
    const times = own.map(({ cpu }) => cpu).sort((a, b) => a - b);
    const seconds = [times[times.length >> 1], times[times.length - 1]].map((time) => `${time.toFixed(2)} s`);
    const memory = `${Math.max(...own.map(({ megabytes }) => megabytes)).toFixed(0)} MB`;
    const decided = percent(own.filter(isDecided).length, own.length);
    return [name, equal ? "equal" : "differ", own.length, decided, ...seconds, memory];
  });
  return markdownTable(
    ["Family", "Truth", "Pairs", `Decided in ${SECONDS} s`, "Median", "Slowest", "Peak memory"],
    rows,
  );
}

/** A proof whose two directions took different methods counts for both. */
function byMethod(results: readonly Result[]): string {
  const groups = grouped(results.filter(isDecided), ({ method }) => method.split("; "));
  const rows = groups
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([method, own]) => {
      const proofs = own.filter(({ family }) => family.equal).length;
      return [method, proofs, own.length - proofs, percent(own.length, results.length)];
    });
  return markdownTable(["Method", "Proofs", "Counterexamples", "Share of the pairs"], rows);
}

export function run(bench: Bench): void {
  const stride = Number(process.env.MAHA_PAIRS ?? 1);
  const results = [...AUTOMATON_FAMILIES, ...SYSTEM_FAMILIES]
    .flatMap(([family, count], f) => range(count).map((i) => ({ family, seed: f * SEEDS_PER_FAMILY + i })))
    .filter((_, i) => i % stride === 0)
    .map(({ family, seed }) => decide(bench, family, seed));
  const beyond = range(3).map((seed) => decide(bench, AVERAGE_ADDED, seed));

  const decided = results.filter(isDecided).length;
  const wrong = [...results, ...beyond].filter(isWrong);
  const name = ({ family, seed }: Result) => `${family.name}, seed ${seed}`;
  bench.note(
    `Of ${results.length} pairs, ${decided} (${percent(decided, results.length)}) were decided within ${SECONDS} s each, and ${wrong.length} wrongly.`,
  );
  bench.note(byFamily(results));
  bench.note(byMethod(results));
  const missed = results.filter((result) => !isDecided(result));
  if (missed.length > 0) bench.note(`Not decided in time: ${missed.map(name).join("; ")}.`);
  bench.note(`Beside those, a family that needs an average of paths, with a time-out of ${TIMEOUT} s:`);
  bench.note(byFamily(beyond));
  bench.check(wrong.length === 0, `wrong verdicts on ${wrong.map(name).join("; ")}`);
  bench.check(decided >= LEAST_SHARE * results.length, `fewer than ${percent(LEAST_SHARE, 1)} were decided in time`);
}
