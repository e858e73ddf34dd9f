import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { range } from "../../src/util/lists";
import { type Bench, maha } from "../harness";

/** By job and machine. */
type Times = readonly (readonly number[])[];

const modesOf = (times: Times, mode: (own: readonly number[]) => object) =>
  Object.fromEntries(times.map((own, job) => [`j${job + 1}`, mode(own)]));

const sum = (times: readonly number[]) => times.reduce((a, b) => a + b, 0);

/** One flow shop, written in three ways. */
const NOTATIONS: Record<string, (times: Times) => object> = {
  tasks: (times) => ({
    resources: times[0].map((_, i) => `m${i}`),
    modes: modesOf(times, (own) => ({ tasks: own.map((time, i) => ({ name: `op${i}`, on: `m${i}`, time })) })),
  }),
  equations: (times) => ({
    modes: modesOf(times, (own) => ({
      next: Object.fromEntries(own.map((time, i) => [`m${i}`, `${i ? `max(m${i - 1}', m${i})` : "m0"} + ${time}`])),
    })),
  }),
  matrices: (times) => ({
    modes: modesOf(times, (own) => ({
      A: own.map((_, i) => range(own.length).map((j) => (j <= i ? sum(own.slice(j, i + 1)) : "eps"))),
    })),
  }),
};

/** `flow-shops.tsv` has a header, and then a name, the least makespan and the times: jobs apart by `;`, machines by a space. */
export function run(bench: Bench): void {
  const path = bench.data && join(bench.data, "flow-shops.tsv");
  if (!path || !existsSync(path)) {
    bench.skip("Taillard's flow shops", "`--data` with `flow-shops.tsv`");
    return;
  }
  for (const line of readFileSync(path, "utf8").trim().split("\n").slice(1)) {
    const [name, makespan, jobs] = line.split("\t");
    const times = jobs.split(";").map((job) => job.trim().split(" ").map(Number));
    const seconds = times[0].length <= 5 ? 5 : 30;
    for (const [notation, write] of Object.entries(NOTATIONS)) {
      const file = bench.file("shop.json", JSON.stringify({ kind: "smpl", ...write(times) }));
      const ours = bench.measure(maha("analyze", file, "--mix", "all", "--format", "json"), { runs: 1 });
      const { best, worst } = JSON.parse(ours.stdout);
      const work = `${name}, ${times.length} × ${times[0].length}, as ${notation}`;
      bench.check(best.fraction === makespan && worst.lower === worst.upper, `${work} has the published optimum`);
      bench.check(ours.cpu <= seconds, `${work} takes at most ${seconds} s`);
      bench.row({ work: `\`analyze --mix all\`, ${work}`, ours });
    }
  }
}
