/** Other people's files against the answers that their sources publish. It needs `--data`. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Bench, maha } from "../harness";

const ANY_VERDICT = { runs: 1, codes: [0, 1, 2, 3] };

/** Each row of `cycle-times.tsv` is a file and its cycle time as an exact fraction. */
function cycleTimes(bench: Bench, data: string): void {
  const rows = readFileSync(join(data, "cycle-times.tsv"), "utf8").trim().split("\n").slice(1);
  let [agreed, slowest] = [0, { file: "", cpu: 0 }];
  for (const [file, published] of rows.map((row) => row.split("\t"))) {
    const { stdout, cpu } = bench.measure(maha("analyze", join(data, file), "--format", "json"), ANY_VERDICT);
    const found = stdout === "" ? "no answer" : JSON.parse(stdout).worst?.fraction;
    bench.check(found === published, `${file}: the cycle time is ${published}, but maha gives ${found}`);
    if (found === published) agreed++;
    if (cpu > slowest.cpu) slowest = { file, cpu };
  }
  const time = `the slowest, \`${slowest.file}\`, takes ${slowest.cpu.toFixed(2)} s`;
  bench.note(`Published cycle times: ${agreed} of ${rows.length} agree as exact fractions; ${time}.`);
}

/**
 * OpenGrm's automaton of the sentences of a play, as built, determinised and minimised. All three have one language.
 * Rounding left the last two at most 1.2e-7 apart, and the first is up to 1.386 from them.
 */
const COMPARISONS = [
  ["fst", "det", ["--relation", "language"], "holds"],
  ["fst", "min", ["--relation", "language"], "holds"],
  ["det", "min", ["--relation", "language"], "holds"],
  ["det", "min", [], "fails"],
  ["det", "min", ["--tolerance", "1e-8"], "fails"],
  ["det", "min", ["--tolerance", "1.3e-7"], "holds"],
  ["fst", "det", [], "fails"],
  ["fst", "min", ["--tolerance", "1.3"], "fails"],
  ["fst", "min", ["--tolerance", "1.4"], "holds"],
] as const;

function openFstAutomata(bench: Bench, data: string): void {
  const agreed = COMPARISONS.filter(([left, right, flags, expected]) => {
    const files = [left, right].map((stage) => join(data, "att", `earnest.${stage}.txt`));
    const { stdout } = bench.measure(maha("check-equiv", ...files, ...flags, "--format", "json"), ANY_VERDICT);
    const verdict = stdout === "" ? "no answer" : JSON.parse(stdout).verdict;
    bench.check(verdict === expected, `${left} and ${right} ${flags.join(" ")}: ${verdict}, and not ${expected}`);
    return verdict === expected;
  });
  bench.note(`OpenFst automata: ${agreed.length} of ${COMPARISONS.length} comparisons come out as expected.`);
}

export function run(bench: Bench): void {
  if (bench.data === undefined) {
    bench.skip("the published answers", "`--data FOLDER`");
    return;
  }
  cycleTimes(bench, bench.data);
  openFstAutomata(bench, bench.data);
}
