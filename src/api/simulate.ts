import type { Budget } from "../budget/budget";
import type { Planner } from "../control/planner";
import { dataflowOf } from "../dataflow/registry";
import { forSteps } from "../formats/sdf3/model";
import { compile } from "../machine/compile";
import type { Machine } from "../machine/machine";
import { plantOf } from "../model/jobs";
import type { Model } from "../model/model";
import { allRuns, anyRunAccepts, type WholeRun } from "../simulate/all-runs";
import { type Outcome, Run, withLetters } from "../simulate/run";
import type { Script } from "../simulate/script";
import { isAccepting } from "../simulate/script-stepper";
import { withTaskTimes } from "../transform/flatten/task-times";
import { OptionError, option, UserError } from "../util/errors";
import { range } from "../util/lists";
import { withoutIndices } from "../util/names";
import { Call, type CommonOptions } from "./call";
import { flag, listOf, type Numeric, text } from "./checks";
import type { ModelArgument, ModelInput } from "./model";
import { plain } from "./result";
import { delayObserver, delaysOf, delayTexts } from "./run/delays";
import { firingObserver } from "./run/firings";
import { layoutOf } from "./run/layout";
import { costObserver, rangeObserver } from "./run/observers";
import type { AllRuns, ExactRun, ExactSimulation, RunNames, Simulation, StepIterator } from "./run/result";
import { type Names, SCRIPT, type ScriptOptions, scriptOf } from "./run/script";
import { setObserver } from "./run/sets";
import { exactRun, plainStep, type Rows, type RunObserver, type Shown } from "./run/steps";
import { taskObserver } from "./run/tasks";

export interface SimulateOptions extends CommonOptions, ScriptOptions {
  /** Keeps only the inputs, variables and outputs with these names. */
  readonly show?: Names;
  /** Makes events later than they would be: texts such as "dep_a@2=9", or an object such as `{ "dep_a@2": 9 }`. */
  readonly delay?: string | readonly string[] | Readonly<Record<string, Numeric>>;
  /** Keeps only the last step that is reached. */
  readonly last?: boolean;
  /** Gives every run that reads the whole word. */
  readonly allRuns?: boolean;
  /** For an automaton, adds a heaviest accepting path; for a model of tasks, a critical path. */
  readonly path?: boolean;
  /** Adds all that a Gantt chart needs, or refuses a model that has neither tasks nor firings. */
  readonly gantt?: boolean;
  /** Adds whether some run accepts. */
  readonly check?: boolean;
  /** Goes on in fractions, and not in floating point, where doubles cannot hold the numbers. */
  readonly exact?: boolean;
}

const OPTIONS = {
  ...SCRIPT,
  // In a list, a text such as "x1,x2" stands for its names too, unless it is a name itself.
  show: listOf((given, name) => text(typeof given === "number" ? `${given}` : given, name)),
  delay: delayTexts,
  last: flag,
  allRuns: flag,
  path: flag,
  gantt: flag,
  check: flag,
  exact: flag,
};

/** One call, ready to run. */
interface Setup extends Shown {
  readonly call: Call<typeof OPTIONS>;
  readonly script: Script;
  /** Whether the seed gives the letters. */
  readonly drawsLetters: boolean;
  readonly budget: Budget;
  readonly planner?: Planner;
  /** New ones for each run. */
  observers(): RunObserver[];
}

async function pathOf(machine: Machine, script: Script, seed = 0): Promise<string[] | null> {
  if (!machine.automaton) {
    const hint = `translate ${machine.model.kind}2mpa may make one of it`;
    throw new UserError(`${option("path")} needs an automaton or tasks, and this model is a system of equations`, hint);
  }
  const { heaviestPath } = await import("../simulate/path");
  const { letters = [], length } = withLetters(machine, script, seed);
  const path = length === script.length ? heaviestPath(machine.automaton, letters, length) : undefined;
  return path ? Array.from(path, (state) => machine.variables[state]) : null;
}

function warnOfUnusedOptions({ call, machine, drawsLetters }: Setup): void {
  const { allRuns, check } = call.options;
  if (allRuns || machine.planning) call.warnUnused(["exact"], "on these runs, which are always exact");
  else if (!check)
    call.warnUnused(["timeout", "maxStates"], "on a single run, which is no search and goes on to its end");
  if (machine.model.kind === "nfa" && !allRuns) call.warnUnused(["exact"], "on an nfa, which has no numbers");
  if (allRuns && !drawsLetters) call.warnUnused(["seed"], "where the letters are given and every run is shown");
}

function remarkOn({ inexactFrom, branchedAt, hadAlternatives }: Outcome, { call, drawsLetters }: Setup): void {
  const { seed } = call.options;
  if (seed === undefined && branchedAt !== undefined) {
    call.note(
      `several steps are possible at step ${branchedAt}; this run always takes the first`,
      `pick a run with ${option("modes")}, ${option("choices")} or ${option("seed")}, or see every run with ${option("allRuns")}`,
    );
  }
  if (!drawsLetters && !hadAlternatives)
    call.warnUnused(["seed"], "where there is no letter to draw and no step to pick");
  if (inexactFrom !== undefined) {
    call.warn(
      `from step ${inexactFrom} on, the numbers are rounded to floating point`,
      `${option("exact")} keeps every digit, more slowly; ${option("round", "DIGITS")} drops the noise of floating-point files`,
    );
  }
}

function oneRun(setup: Setup): Omit<ExactSimulation, "layout"> {
  const { call, machine, script, budget, planner } = setup;
  const { seed, exact, check } = call.options;
  const answer: { someRunAccepts?: boolean } = {};
  let outcome: Outcome | undefined;
  const observers = [...setup.observers(), { summary: () => answer }];
  const run = exactRun(new Run(machine, script, { seed, exact, planner }), setup, observers, (ended) => {
    outcome = ended;
    if (check) answer.someRunAccepts = anyRunAccepts(machine, script, ended, budget, { seed, planner });
  });
  const remark = () => {
    if (outcome) remarkOn(outcome, setup);
    if (answer.someRunAccepts && outcome?.status !== "accepted") {
      call.note("another run accepts", `see it with ${option("allRuns")}`);
    }
  };
  return { runs: [run], isAllRuns: false, someRunAccepts: () => answer.someRunAccepts, remark };
}

function rowsOf({ rows, last }: WholeRun): Rows {
  const each = rows();
  return {
    next: () => each.next().value,
    outcome: { status: isAccepting(last) ? "accepted" : "rejected" },
  };
}

function everyRun(setup: Setup): Omit<ExactSimulation, "layout"> {
  const { call, machine, script, budget, planner } = setup;
  const found = allRuns(machine, withLetters(machine, script, call.options.seed ?? 0), budget, planner);
  const accepts = call.options.check ? found.some(({ last }) => isAccepting(last)) : undefined;
  const runs = found.map((run) => exactRun(rowsOf(run), setup, setup.observers()));
  return { runs, isAllRuns: true, someRunAccepts: () => accepts, remark() {} };
}

/** The machine need only be right for the length of the script, which in turn is read with the machine's names. */
async function machineAndScript(call: Setup["call"], model: Model): Promise<[Machine, Script]> {
  const shortest = forSteps(model, 0);
  const named = compile(shortest);
  const script = await scriptOf(call, named);
  return [shortest === model ? named : compile(forSteps(model, script.length)), script];
}

export async function exactSimulate(given: ModelArgument, options?: SimulateOptions): Promise<ExactSimulation> {
  const call = new Call(options, OPTIONS);
  const { seed, exact, last, show, delay } = call.options;
  if (delay && call.options.allRuns)
    throw new OptionError(`${option("delay")} follows one run, and does not go with ${option("allRuns")}`);
  const shownNames = show?.flatMap((names) => withoutIndices(names).split(/[\s,]+/)) ?? [];
  const [machine, asGiven] = await machineAndScript(call, withTaskTimes(call.model(given), shownNames));
  const { planning } = machine;
  const undelayed = planning || delay ? withLetters(machine, asGiven, seed ?? 0) : asGiven;
  const script = delay ? { ...undelayed, delays: delaysOf(call, delay, machine, undelayed.length) } : undelayed;
  const [layout, selection] = layoutOf(machine, last ? 1 : script.length + 1, show, Boolean(delay));
  const budget = call.budget();
  const newPlanner = async () => planning && (await import("../control/create")).createPlanner(machine, budget);
  const planner = await newPlanner();
  const usual = delay && new Run(machine, undelayed, { seed, exact, planner: await newPlanner() });
  const plant = plantOf(machine.model);
  const dataflow = call.options.gantt ? dataflowOf(machine.model) : undefined;
  if (call.options.gantt && !plant && !dataflow) {
    const hint = `write the model as resources and tasks, or chart its event times with ${option("plot")}`;
    throw new UserError(
      `${option("gantt")} needs tasks or a dataflow graph without scenarios, and this model has none`,
      hint,
    );
  }
  const wantsPath = Boolean(call.options.path || call.options.gantt);
  const path = call.options.path && !plant ? await pathOf(machine, script, seed) : undefined;
  const ranges = rangeObserver(machine, call);
  const sets = setObserver(machine, script, call);
  const observers = () => [
    { summary: () => ({ path }) },
    ranges,
    ...(plant ? [taskObserver(machine, plant, wantsPath)] : []),
    sets,
    ...(usual ? [delayObserver(call, machine, usual, selection.state ?? range(machine.variables.length))] : []),
    ...(dataflow ? [firingObserver(dataflow)] : []),
    ...(planning ? [costObserver(machine, planning)] : []),
  ];
  const setup = { call, machine, selection, last, script, drawsLetters: !asGiven.letters, budget, planner, observers };
  warnOfUnusedOptions(setup);
  const found = call.options.allRuns ? everyRun(setup) : oneRun(setup);
  const remark = () => {
    sets.remark();
    found.remark();
  };
  return { layout, ...found, remark };
}

const namesOf = ({ states, outputs }: RunNames): RunNames => ({ states: [...states], outputs: [...outputs] });

/** Runs a model on a word. For a run that is too long to keep, see `last` and `simulateSteps`. */
export function simulate(model: ModelInput, options: SimulateOptions & { readonly allRuns: true }): Promise<AllRuns>;
export function simulate(
  model: ModelInput,
  options?: SimulateOptions & { readonly allRuns?: false },
): Promise<Simulation>;
export function simulate(model: ModelInput, options?: SimulateOptions): Promise<Simulation | AllRuns>;
export async function simulate(model: ModelInput, options?: SimulateOptions): Promise<Simulation | AllRuns> {
  const { layout, runs, isAllRuns, someRunAccepts, remark } = await exactSimulate(model, options);
  const whole = (run: ExactRun) =>
    ({ ...namesOf(layout), steps: Array.from(run.steps(), plainStep), ...plain(run.summary()) }) as Simulation;
  const results = runs.map(whole);
  remark();
  return isAllRuns ? { runs: results, ...plain({ someRunAccepts: someRunAccepts() }) } : results[0];
}

/** The run of `simulate`, step by step, in constant memory. */
export async function simulateSteps(
  model: ModelInput,
  options?: Omit<SimulateOptions, "allRuns">,
): Promise<StepIterator> {
  if ((options as SimulateOptions | undefined)?.allRuns) {
    throw new OptionError(`simulateSteps follows one run, and takes no ${option("allRuns")}`, "call simulate");
  }
  const { layout, runs, remark } = await exactSimulate(model, options);
  const steps = (function* () {
    for (const step of runs[0].steps()) yield plainStep(step);
    remark();
  })();
  return {
    ...namesOf(layout),
    [Symbol.iterator]: () => steps,
    get summary() {
      return plain(runs[0].summary()) as StepIterator["summary"];
    },
  };
}
