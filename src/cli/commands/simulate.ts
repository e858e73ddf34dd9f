import { resolve } from "node:path";
import { type Command, Option } from "commander";
import { OptionError } from "../../api/basics";
import type { ExactRun, ExactSimulation, Step, Time } from "../../api/run/result";
import { exactSimulate, type SimulateOptions } from "../../api/simulate";
import { RUN_FORMATS, type RunFormat, type RunTarget, writeSimulation } from "../../render/run/runs";
import { EXIT } from "../io";
import {
  addCommonOptions,
  addExamples,
  fileToWrite,
  isGiven,
  type ModelOptions,
  type OutputOptions,
  repeated,
  wholeNumber,
} from "../options";
import { type ScriptFlags, withScript } from "../script";
import type { Session } from "../session";

interface Flags
  extends ModelOptions,
    ScriptFlags,
    OutputOptions<RunFormat>,
    Pick<SimulateOptions, "path" | "check" | "delay"> {
  readonly plot?: string;
  readonly gantt?: string;
}

async function show(
  session: Session,
  simulation: ExactSimulation,
  flags: Flags,
  see?: RunTarget["see"],
): Promise<void> {
  const { format, check } = flags;
  await session.output(flags, (write, style) => {
    try {
      writeSimulation(simulation, { format, write, style, see });
    } finally {
      // If the pipe closes before the run ends, the check has not been made.
      const accepts = simulation.someRunAccepts();
      if (check) session.exitCode = accepts === undefined ? EXIT.undecided : accepts ? EXIT.done : EXIT.fails;
    }
    simulation.remark();
    const { blockedAt, reason } = simulation.runs[0]?.summary() ?? {};
    if (reason && format === "csv") session.say("note", `blocked at step ${blockedAt}: ${reason}`);
  });
}

/** A picture of one run, which sees its steps as they come. */
interface Chart {
  readonly flag: string;
  readonly file: string;
  add(step: Step<Time>): void;
  render(summary: ReturnType<ExactRun["summary"]>): Promise<string>;
}

async function chartsOf({ layout }: ExactSimulation, { plot, gantt, delay }: Flags): Promise<Chart[]> {
  const charts: Chart[] = [];
  if (plot !== undefined && delay) {
    const delays = new (await import("../../render/chart/delays")).DelayRecorder(layout);
    charts.push({
      flag: "--plot",
      file: plot,
      add: (step) => delays.add(step),
      render: (summary) => delays.render(summary),
    });
  } else if (plot !== undefined) {
    const times = new (await import("../../render/chart/data")).ChartRecorder(layout);
    const render: Chart["render"] = async (summary) =>
      (await import("../../render/chart/svg")).renderChart(times.data(summary));
    charts.push({ flag: "--plot", file: plot, add: (step) => times.add(step), render });
  }
  if (gantt !== undefined) {
    const bars = new (await import("../../render/chart/gantt-data")).GanttRecorder(layout);
    const render: Chart["render"] = async (summary) =>
      (await import("../../render/chart/gantt")).renderGantt(bars.data(summary));
    charts.push({ flag: "--gantt", file: gantt, add: (step) => bars.add(step), render });
  }
  return charts;
}

/** The charts' files are opened first, so that a bad path shows before the run. */
async function showWithCharts(session: Session, simulation: ExactSimulation, flags: Flags): Promise<void> {
  const charts = await chartsOf(simulation, flags);
  const places = new Map([[resolve(flags.output ?? "-"), "the result"]]);
  for (const { flag, file } of charts) {
    const other = places.get(resolve(file));
    if (other)
      throw new OptionError(`${flag} and ${other} would go to the same place`, "give the chart a file of its own");
    places.set(resolve(file), flag);
  }
  const see = (step: Step<Time>) => {
    for (const chart of charts) chart.add(step);
  };
  const within = ([chart, ...others]: readonly Chart[]): Promise<void> =>
    chart
      ? session.output({ output: chart.file, format: "svg" }, async (write) => {
          await within(others);
          write(await chart.render(simulation.runs[0].summary()));
        })
      : show(session, simulation, flags, charts.length > 0 ? see : undefined);
  await within(charts);
}

export function define(command: Command, session: Session): void {
  const option = (flags: string, description: string, conflicts: string[]) =>
    new Option(flags, description).conflicts(conflicts);
  command
    .argument("[file]", "the model; - or nothing reads standard input")
    .option("--word <word>", 'the letters: abba, l1,l2,l1 or a JSON list; "" is the empty word')
    .addOption(option("--word-file <file>", "read the letters from a file", ["word"]))
    .option("--repeat <n>", "read the word this many times", wholeNumber())
    .option("--steps <n>", "this many steps of a one-letter model, or of random letters with --seed", wholeNumber())
    .option("--seed <n>", "pick letters and steps at random, the same for the same seed", wholeNumber())
    .option("--input <name=values>", "a free input: u=0,2,4, u=T*k or p=0; may be repeated", repeated)
    .option("--inputs <file>", "a CSV file with a column per input, and optionally letter, mode and choice")
    .option("--initial <values>", "the start: 0,2 or cut=0,paint=2")
    .option("--initial-mode <mode>", "the mode to start in")
    .option("--any-start", "take --initial even if it is outside the model's set of starts")
    .option("--modes <word>", "the mode of each step, to pick one run among several")
    .option("--choices <word>", "the choice of each step, likewise")
    .option("--edges <numbers>", "the edge of each step, counted from 1; 0 for none")
    .option("--reset <name=values>", "the value at a between reset, by step: x=eps,4,9; may be repeated", repeated)
    .option("--delay <event@k=time>", "make an event of step k that much later: dep_a@2=9; may be repeated", repeated)
    .option("--show <names>", "show only these inputs, variables and outputs, as in x7,y; may be repeated", repeated)
    .option("--last", "show only the last step")
    .option("--all-runs", "show every run that reads the whole word")
    .option("--path", "show the heaviest accepting path of an automaton, or the critical path of tasks")
    .option("--check", "exit 1 unless some run accepts")
    .option("--exact", "never round: go on in fractions where doubles cannot hold the numbers")
    .addOption(
      option("--plot <file>", "write a chart of the event times, or of the delays, as SVG", ["allRuns"]).argParser(
        fileToWrite,
      ),
    )
    .addOption(
      option("--gantt <file>", "write a Gantt chart of tasks or firings as SVG", ["allRuns"]).argParser(fileToWrite),
    )
    .action(async (file: string | undefined, flags: Flags) => {
      if (flags.path && flags.format === "csv") {
        throw new OptionError("CSV has no place for --path", "use --format table or json");
      }
      const { plot, gantt, ...rest } = flags;
      const simulation = await exactSimulate(() => session.source(file), {
        ...withScript(session, rest),
        gantt: gantt !== undefined,
        timeout: isGiven(command, "timeout") ? flags.timeout : undefined,
      });
      await showWithCharts(session, simulation, flags);
    });
  addExamples(addCommonOptions(command, RUN_FORMATS), [
    "maha simulate models/gaubert.yaml --word abba",
    "maha simulate models/maintenance.yaml --word job,job,fault,job --input 'arrival=5*k'",
    "maha simulate models/railway.yaml --steps 1000000 --last --format json",
  ]);
}
