import { resolve } from "node:path";
import { type Command, Option } from "commander";
import type { Budget } from "../../budget/budget";
import type { Planner } from "../../control/planner";
import { comparesNumbers } from "../../machine/classify";
import { compile } from "../../machine/compile";
import type { Machine } from "../../machine/machine";
import type { ChartRecorder } from "../../render/chart/data";
import type { RunWriter, Summary } from "../../render/run/cells";
import { type Playback, RUN_FORMATS, type RunTarget, writeAllRuns, writeRun } from "../../render/run/runs";
import { Ledger, type Punctuality } from "../../simulate/ledger";
import { type Outcome, simulate, withLetters } from "../../simulate/run";
import type { Script } from "../../simulate/script";
import { isAccepting, type Row } from "../../simulate/script-stepper";
import { UserError } from "../../util/errors";
import { EXIT } from "../io";
import { loadModel } from "../load";
import {
  addCommonOptions,
  addExamples,
  fileToWrite,
  type ModelOptions,
  type OutputOptions,
  repeated,
  wholeNumber,
} from "../options";
import { type ScriptOptions, scriptFrom } from "../script";
import type { Session } from "../session";

interface Options extends ModelOptions, ScriptOptions, OutputOptions<RunTarget["format"]> {
  readonly last?: boolean;
  readonly allRuns?: boolean;
  readonly path?: boolean;
  readonly check?: boolean;
  readonly exact?: boolean;
  readonly plot?: string;
}

/** One call of the command, ready to run. */
interface Call {
  readonly session: Session;
  readonly options: Options;
  readonly machine: Machine;
  readonly script: Script;
  readonly budget: Budget;
  readonly planner?: Planner;
  /** What `--path` found. */
  readonly path?: Summary["path"];
  /** With `--plot`: it is given every row. */
  readonly chart?: ChartRecorder;
}

const targetOf = ({ machine, script, options }: Call) => ({
  machine,
  format: options.format,
  rows: options.last ? 1 : script.length + 1,
});

/** Shows the rows that `run` hands over, as the options ask. An error in mid-run still leaves a whole document. */
function playback({ options, machine, path, chart }: Call, run: (visit: (row: Row) => void) => Outcome): Playback {
  return (open) => {
    const ledger = machine.planning && new Ledger(machine.planning);
    let writer: RunWriter | undefined;
    let last: Row | undefined;
    let punctuality: Punctuality | undefined;
    let outcome: Summary = { status: "stopped" };
    try {
      outcome = run((row) => {
        writer ??= open();
        last = row;
        punctuality = ledger?.enter(row);
        chart?.row(row, punctuality);
        if (!options.last) writer.row(row, punctuality);
      });
      // A system without an initial mode has no rows.
      writer ??= open();
    } finally {
      if (options.last && last) writer?.row(last, punctuality);
      const summary = { ...outcome, last, path, totalLateness: ledger?.totalLateness, totalCost: ledger?.totalCost };
      writer?.end(summary);
      chart?.end(summary);
    }
  };
}

function remarkOn({ status, blockedAt, reason, inexactFrom, branchedAt }: Outcome, { session, options }: Call): void {
  if (branchedAt !== undefined && options.seed === undefined) {
    const hint = "pick a run with --modes, --choices or --seed, or see every run with --all-runs";
    session.say("note", `several steps are possible at step ${branchedAt}; this run always takes the first`, hint);
  }
  if (inexactFrom !== undefined) {
    const hint = "--exact keeps every digit, more slowly; --round DIGITS drops the noise of floating-point files";
    session.say("warning", `from step ${inexactFrom} on, the numbers are rounded to floating point`, hint);
  }
  if (status === "blocked" && options.format === "csv") session.say("note", `blocked at step ${blockedAt}: ${reason}`);
}

/** Whether some run accepts, given how one of them went. */
async function someAccepts({ status, inexactFrom, branchedAt }: Outcome, call: Call): Promise<boolean> {
  const { machine, script, options } = call;
  const trusted = inexactFrom === undefined || !comparesNumbers(machine);
  if (trusted && status === "accepted") return true;
  if (trusted && branchedAt === undefined && machine.initial.length === 1 && machine.initialChoice < 0) return false;
  if (!script.letters && status === "blocked") return false;
  const { someRunAccepts } = await import("../../simulate/all-runs");
  const accepted = someRunAccepts(machine, withLetters(machine, script, options.seed ?? 0), call.budget, call.planner);
  if (accepted && status !== "accepted") call.session.say("note", "another run accepts", "see it with --all-runs");
  return accepted;
}

async function showOneRun(call: Call): Promise<void> {
  const { session, options, machine, script, planner } = call;
  const { seed, exact } = options;
  // If the pipe closes before the run ends, the check has not been made.
  if (options.check) session.exitCode = EXIT.undecided;
  await session.output(options, async (write, style) => {
    let outcome: Outcome = { status: "blocked" };
    const run = (visit: (row: Row) => void) => (outcome = simulate(machine, script, { seed, exact, planner }, visit));
    writeRun({ ...targetOf(call), write, style }, playback(call, run));
    remarkOn(outcome, call);
    if (options.check) session.exitCode = (await someAccepts(outcome, call)) ? EXIT.done : EXIT.fails;
  });
}

/** The chart's file is opened first, so that a bad path shows before the run. */
async function showAndPlot(call: Call, file: string): Promise<void> {
  const { session, options, machine } = call;
  if (resolve(file) === resolve(options.output ?? "-")) {
    throw new UserError("--plot and the result would go to the same place", "give the chart a file of its own");
  }
  const chart = new (await import("../../render/chart/data")).ChartRecorder(machine);
  await session.output({ output: file, format: "svg" }, async (write) => {
    await showOneRun({ ...call, chart });
    write(await (await import("../../render/chart/svg")).renderChart(chart.data));
  });
}

async function showAllRuns(call: Call): Promise<void> {
  const { session, options, machine, script } = call;
  const { allRuns } = await import("../../simulate/all-runs");
  const runs = allRuns(machine, withLetters(machine, script, options.seed ?? 0), call.budget, call.planner);
  if (options.check && !runs.some(({ last }) => isAccepting(last))) session.exitCode = EXIT.fails;
  const playbacks = runs.map(({ rows, last }) =>
    playback(call, (visit) => {
      for (const row of rows()) visit(row);
      return { status: isAccepting(last) ? "accepted" : "rejected" };
    }),
  );
  await session.output(options, (write, style) => writeAllRuns({ ...targetOf(call), write, style }, playbacks));
}

async function pathOf(machine: Machine, script: Script, { seed, format }: Options): Promise<Summary["path"]> {
  if (!machine.automaton) {
    const hint = `maha translate ${machine.model.kind}2mpa may make one of it`;
    throw new UserError("--path needs an automaton, and this model is a system", hint);
  }
  if (format === "csv") throw new UserError("CSV has no place for --path", "use --format table or json");
  const { heaviestPath } = await import("../../simulate/path");
  const { letters = [], length } = withLetters(machine, script, seed ?? 0);
  const path = length === script.length ? heaviestPath(machine.automaton, letters, length) : undefined;
  return path ? Array.from(path, (state) => machine.variables[state]) : null;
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
    .option("--modes <word>", "the mode of each step, to pick one run among several")
    .option("--choices <word>", "the choice of each step, likewise")
    .option("--last", "show only the last step")
    .option("--all-runs", "show every run that reads the whole word")
    .option("--path", "for an automaton, show the heaviest accepting path as well")
    .option("--check", "exit 1 unless some run accepts")
    .option("--exact", "never round: go on in fractions where doubles cannot hold the numbers")
    .addOption(option("--plot <file>", "write a chart of the event times as SVG", ["allRuns"]).argParser(fileToWrite))
    .action(async (file: string | undefined, options: Options) => {
      const machine = compile(await loadModel(session, file, options));
      const given = await scriptFrom(session, machine, options);
      const script = machine.planning ? withLetters(machine, given, options.seed ?? 0) : given;
      const budget = session.budget(options);
      const planner = machine.planning && (await (await import("../../control/create")).createPlanner(machine, budget));
      const path = options.path ? await pathOf(machine, script, options) : undefined;
      const call = { session, options, machine, script, path, budget, planner };
      if (options.plot !== undefined) await showAndPlot(call, options.plot);
      else await (options.allRuns ? showAllRuns(call) : showOneRun(call));
    });
  addExamples(addCommonOptions(command, RUN_FORMATS), [
    "maha simulate models/gaubert.yaml --word abba",
    "maha simulate models/maintenance.yaml --word job,job,fault,job --input 'arrival=5*k'",
    "maha simulate models/railway.yaml --steps 1000000 --last --format json",
  ]);
}
