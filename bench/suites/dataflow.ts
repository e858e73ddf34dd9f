/** Dataflow graphs: the cost of tokens and free places, and with `--data`, public files against their known answers. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { type Bench, type Measured, maha, ROOT } from "../harness";

const WORST = ["--only", "worst", "--format", "json"];
const periodOf = ({ stdout }: Measured): string | undefined => JSON.parse(stdout).worst.fraction;

/** Kiter took 5.35 s for these together, on a machine on which `node -e 0` takes 0.025 s. The aim is 0.3 of that. */
const INDUSTRIAL = ["BlackScholes", "Echo_sized", "H264", "JPEG2000_sized", "PDectect"];
const KITER_IN_NODE_STARTS = 5.35 / 0.025;
const SECONDS = { period: 10, front: 1 };

const rowsOf = (data: string, file: string): string[][] =>
  readFileSync(join(data, file), "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((row) => row.split("\t"));

function freePlaces(bench: Bench): void {
  const call = (places: number) =>
    maha("analyze", join(ROOT, "models/downsampler.xml"), "--buffer", `samples=${places}`, ...WORST);
  const [ours, measured] = bench.inTurn([call(1e12), call(10)], { runs: 5 });
  bench.check(periodOf(ours) === "15", "a large buffer does not slow the graph");
  bench.row({ work: "a buffer of 10¹² places", ours, beside: { name: "10 places", measured }, limit: 1.5 });
}

function periods(bench: Bench, data: string): void {
  const rows = rowsOf(data, "dataflow.tsv");
  const [node, ...runs] = bench.inTurn([
    [process.execPath, "-e", "0"],
    ...rows.map(([file]) => maha("analyze", join(data, file), ...WORST)),
  ]);
  let total = 0;
  for (const [i, [file, period]] of rows.entries()) {
    const ours = runs[i];
    bench.check(periodOf(ours) === period, `${file}: the period is ${period}, but maha gives ${periodOf(ours)}`);
    bench.check(ours.cpu <= SECONDS.period, `${file} takes at most ${SECONDS.period} s`);
    const isIndustrial = INDUSTRIAL.some((name) => file.endsWith(`/${name}.xml`));
    if (isIndustrial) total += ours.cpu;
    if (isIndustrial || file.includes("autogen")) bench.row({ work: `the period of \`${file}\``, ours });
  }
  const kiter = { ...node, cpu: KITER_IN_NODE_STARTS * node.cpu, megabytes: Number.NaN };
  const beside = { name: "Kiter, as recorded and scaled by `node -e 0`", measured: kiter };
  bench.row({ work: "the five industrial graphs together", ours: { ...kiter, cpu: total }, beside, limit: 0.3 });
}

function fronts(bench: Bench, data: string): void {
  for (const [file, front] of rowsOf(data, "buffers.tsv")) {
    const ours = bench.measure(maha("buffers", join(data, file), "--format", "json"));
    const points: { size: number; fraction: string }[] = JSON.parse(ours.stdout).points;
    const found = points.map(({ size, fraction }) => `${size}:${fraction}`).join(" ");
    bench.check(found === front, `${file}: the front is ${front}, but maha gives ${found}`);
    bench.check(ours.cpu <= SECONDS.front, `the front of ${file} takes at most ${SECONDS.front} s`);
    bench.row({ work: `the buffers of \`${file}\``, ours });
  }
}

export function run(bench: Bench): void {
  freePlaces(bench);
  if (bench.data === undefined) {
    bench.skip("the public graphs", "`--data FOLDER`");
    return;
  }
  periods(bench, bench.data);
  fronts(bench, bench.data);
}
