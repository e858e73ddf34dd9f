/**
 * `check-equiv` and `analyze` on small problems from papers and practice, listed in `bench/problems/problems.tsv`. Each
 * model's file begins with a model-written proof of its answer. None may be answered wrongly, and three in four must be
 * settled within 5 s of CPU time each.
 */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Value } from "../../src/numbers/value";
import { type Bench, maha, markdownTable, ROOT } from "../harness";

const SECONDS = 5;
const LEAST_SHARE = 0.75;
const FOLDER = join(ROOT, "bench/problems");
/** Bounds come as doubles. */
const ROUNDING = 1e-9;

interface Outcome {
  readonly answer: string;
  readonly method: string;
  readonly status: "settled" | "open" | "wrong";
}

interface Figure {
  readonly lower: number | string;
  readonly upper: number | string;
  readonly fraction?: string;
  readonly method?: string;
}

function ofVerdict({ verdict, method }: { verdict: string; method: string }, truth: string): Outcome {
  return { answer: verdict, method, status: verdict === truth ? "settled" : verdict === "unknown" ? "open" : "wrong" };
}

/** `truth` is such as `worst=23/4`. */
function ofFigures(figures: Record<string, Figure>, truth: string): Outcome {
  const [name, above, below = "1"] = truth.split(/[=/]/);
  const value = Value.of(BigInt(above), BigInt(below)).toNumber();
  const { fraction, method = "", ...bounds } = figures[name];
  const [lower, upper] = [Number(bounds.lower), Number(bounds.upper)];
  const isWrong = lower > value + ROUNDING || upper < value - ROUNDING;
  const answer = lower === upper ? (fraction ?? `${lower}`) : `${lower} to ${upper}`;
  return { answer, method, status: isWrong ? "wrong" : lower === upper ? "settled" : "open" };
}

function solve(bench: Bench, line: string) {
  const [name, family, call, truth] = line.split("\t");
  const args = call.split(" ").map((word) => (word.endsWith(".yaml") ? join(FOLDER, word) : word));
  // The time-out is in wall time, so it leaves room for a busy machine.
  const command = maha(...args, "--timeout", String(5 * SECONDS), "--format", "json");
  const { stdout, cpu } = bench.measure(command, { runs: 1, codes: [0, 1, 3] });
  return { name, family, truth, cpu, ...(args[0] === "analyze" ? ofFigures : ofVerdict)(JSON.parse(stdout), truth) };
}

export function run(bench: Bench): void {
  const lines = readFileSync(join(FOLDER, "problems.tsv"), "utf8").trim().split("\n").slice(1);
  const results = lines.map((line) => solve(bench, line));
  const settled = results.filter(({ status, cpu }) => status === "settled" && cpu <= SECONDS).length;
  const wrong = results.filter(({ status }) => status === "wrong").map(({ name }) => name);
  bench.note(
    `Of ${results.length} problems, ${settled} were settled within ${SECONDS} s each, and ${wrong.length} answered wrongly.`,
  );
  const rows = results.map((each) => [
    each.name,
    each.family,
    each.truth,
    each.answer,
    each.method,
    `${each.cpu.toFixed(2)} s`,
  ]);
  bench.note(markdownTable(["Problem", "Family", "Truth", "Answer", "Method", "Time"], rows));
  bench.check(wrong.length === 0, `wrong answers on ${wrong.join(", ")}`);
  bench.check(settled >= LEAST_SHARE * results.length, "fewer than three in four were settled in time");
}
