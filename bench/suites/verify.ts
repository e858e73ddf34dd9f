/** Requirements: the worst latency of a long line, and with `--data` the public formulas on single matrices. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Random } from "../../src/util/random";
import { type Bench, maha } from "../harness";

const LINE = { stations: 100, products: 3, spacing: 10, seconds: 2 };
const PUBLIC = { seconds: 5, share: 0.99 };

/** A station is left only once the next has room. No time is above the spacing, so a part is never blocked. */
function line(times: readonly (readonly number[])[], random: Random): object {
  const room = times[0].map(() => random.between(2, 4));
  const equation = (time: number, i: number) => {
    const done = `max(m${i}, ${i === 0 ? "arrival" : `m${i - 1}'`}) + ${time}`;
    return [`m${i}`, i + 1 < LINE.stations ? `max(${done}, lag(m${i + 1}, ${room[i]}))` : done];
  };
  return {
    kind: "smpl",
    inputs: ["arrival"],
    modes: Object.fromEntries(
      times.map((row, product) => [`p${product}`, { next: Object.fromEntries(row.map(equation)) }]),
    ),
    assume: { opens: "arrival >= 0", spacing: `arrival - lag(arrival, 1) >= ${LINE.spacing}` },
  };
}

/** By dynamic programming: the longest wait at each station of a part of each product, behind any part before it. */
function worstLatency(times: readonly (readonly number[])[]): number {
  let waits = times.map(() => 0);
  for (let i = 0; i < LINE.stations; i++) {
    const behind = Math.max(...waits.map((wait, product) => wait + times[product][i])) - LINE.spacing;
    waits = waits.map((wait, product) => Math.max(wait, behind) + times[product][i]);
  }
  return Math.max(...waits);
}

function longLine(bench: Bench): void {
  const random = new Random(1);
  const times = Array.from({ length: LINE.products }, () =>
    Array.from({ length: LINE.stations }, () => random.between(1, 9)),
  );
  const file = bench.file("line.json", JSON.stringify(line(times, random)));
  const { stdout, cpu } = bench.measure(
    maha("verify", file, "--range", `m${LINE.stations - 1} - arrival`, "--format", "json"),
  );
  const [found, expected] = [JSON.parse(stdout).ranges[0].greatest.fraction, worstLatency(times)];
  bench.check(found === `${expected}`, `the worst latency is ${expected}, but maha gives ${found}`);
  bench.check(cpu <= LINE.seconds, `the line takes over ${LINE.seconds} s`);
  bench.note(
    `A line of ${LINE.stations} stations and ${LINE.products} products: its exact range of latencies takes ${cpu.toFixed(2)} s.`,
  );
}

/** Each row of `temporal.tsv` is a file and its verdict. */
function publicCases(bench: Bench, data: string): void {
  const rows = readFileSync(join(data, "temporal.tsv"), "utf8").trim().split("\n").slice(1);
  const results = rows.map((row) => {
    const [file, expected] = row.split("\t");
    const { stdout, cpu } = bench.measure(maha("verify", join(data, file), "--format", "json"), {
      runs: 1,
      codes: [0, 1, 3],
    });
    const { verdict } = JSON.parse(stdout);
    bench.check(verdict === expected || verdict === "unknown", `${file}: ${verdict}, and not ${expected}`);
    return { cpu, isDecided: verdict === expected && cpu <= PUBLIC.seconds };
  });
  const decided = results.filter(({ isDecided }) => isDecided).length;
  const seconds = results.map(({ cpu }) => cpu).sort((a, b) => a - b);
  bench.check(decided >= PUBLIC.share * rows.length, `only ${decided} of the public cases are decided`);
  const time = `the median is ${seconds[seconds.length >> 1].toFixed(2)} s, and the slowest takes ${seconds.at(-1)?.toFixed(2)} s`;
  bench.note(
    `Public temporal formulas: ${decided} of ${rows.length} are decided within ${PUBLIC.seconds} s each; ${time}.`,
  );
}

export function run(bench: Bench): void {
  longLine(bench);
  if (bench.data === undefined) bench.skip("the public formulas", "`--data FOLDER`");
  else publicCases(bench, bench.data);
}
