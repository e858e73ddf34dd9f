/** `npm run bench -- [SUITE…] [--data FOLDER]` prints the results as Markdown, and exits 1 if one is past its limit. */
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { Bench, type Measured, type Row } from "./harness";

const cost = ({ cpu, megabytes }: Measured) =>
  `${cpu.toFixed(cpu < 1 ? 3 : 2)} s${Number.isNaN(megabytes) ? "" : `, ${megabytes.toFixed(0)} MB`}`;

const times = (ratio: number | undefined) => (ratio === undefined ? "" : `${Number(ratio.toPrecision(2))}×`);

function line({ work, ours, beside, limit, aim }: Row): string {
  const ratio = beside && ours.cpu / beside.measured.cpu;
  const shown = ratio && ratio > (limit ?? Infinity) ? `**${times(ratio)}, over**` : times(ratio);
  const cells = [
    work,
    cost(ours),
    beside?.name ?? "",
    beside ? cost(beside.measured) : "",
    shown,
    times(limit),
    times(aim),
  ];
  return `| ${cells.join(" | ")} |`;
}

function report(name: string, { rows, notes }: Bench): string {
  const head = ["| Work | maha | Beside | Its cost | Ratio | Limit | Aim |", `|${" --- |".repeat(7)}`];
  const table = rows.length > 0 ? [[...head, ...rows.map(line)].join("\n")] : [];
  return `${[`## ${name}`, ...table, ...notes].join("\n\n")}\n`;
}

async function main(): Promise<number> {
  const { values, positionals } = parseArgs({ options: { data: { type: "string" } }, allowPositionals: true });
  const suites = readdirSync(join(__dirname, "suites")).map((file) => file.replace(/\.ts$/, ""));
  const unknown = positionals.find((name) => !suites.includes(name));
  if (unknown) {
    console.error(`There is no suite "${unknown}"; the suites are ${suites.join(", ")}.`);
    return 2;
  }
  const data = values.data && resolve(process.env.INIT_CWD ?? ".", values.data);
  console.log(`CPU time and peak memory of whole processes; Node ${process.version}, ${cpus()[0]?.model}.\n`);
  let failed = false;
  for (const name of positionals.length > 0 ? positionals : suites) {
    const bench = new Bench(mkdtempSync(join(tmpdir(), "maha-bench-")), data);
    try {
      await require(`./suites/${name}`).run(bench);
    } catch (error) {
      bench.check(false, String(error));
    } finally {
      rmSync(bench.folder, { recursive: true, force: true });
    }
    console.log(report(name, bench));
    failed ||= bench.failed;
  }
  return failed ? 1 : 0;
}

main().then((code) => {
  process.exitCode = code;
});
