import type { Budget } from "../budget/budget";
import type { Machine } from "../machine/machine";
import { Value } from "../numbers/value";
import { type LimitError, UserError } from "../util/errors";
import { ClosedSystem } from "./closed-system";
import { type CycleTime, CycleTimeSearch, type MeanCycleTime, type Periodic } from "./cycle-times";
import { type Bounds, boundsAt, isExact } from "./figure";
import { type Gate, gateOf } from "./gate";
import { Covers } from "./inputs/cover";
import { type InputSettings, settingsOf } from "./inputs/settings";
import { largestMakespan } from "./inputs/symbolic-makespan";
import { Effort, Problem } from "./problem";
import { type Schedule, schedulesOf } from "./schedule";
import { withoutSets } from "./sets";

export const FIGURE_NAMES = ["worst", "best", "mean", "periodic"] as const;
export type FigureName = (typeof FIGURE_NAMES)[number];

export interface Request {
  /** `mean` needs `probabilities`, and `periodic` a `cycle` or a model with one letter. */
  readonly figures: readonly FigureName[];
  readonly inputs: ReadonlyMap<string, Value>;
  /** The inputs whose ranges are covered even if they have a default. */
  readonly over: readonly string[];
  /** By letter; their sum is 1. */
  readonly probabilities?: readonly Value[];
  /** Not empty. */
  readonly cycle?: readonly number[];
  /** Asks for the makespans of words of this length instead of cycle times. */
  readonly length?: number;
  /** A limit to hold the worst case against. */
  readonly atMost?: Value;
  readonly seed: number;
  /** A factor for all shares of work. */
  readonly effort: number;
}

interface Common {
  readonly machine: Machine;
  readonly inputs: InputSettings;
  readonly gate?: Gate;
  /** Whether the bounds of every figure meet. */
  readonly isExact: boolean;
  /** The limit that kept the bounds of a figure apart, if one did. */
  readonly stopped?: LimitError;
}

export interface CycleTimes extends Common {
  readonly kind: "cycle times";
  readonly worst?: CycleTime;
  readonly best?: CycleTime;
  readonly mean?: MeanCycleTime;
  readonly periodic?: Periodic;
}

export interface Makespan extends Schedule {
  /** The one to whose letters `word` refers. */
  readonly system: ClosedSystem;
}

export interface Makespans extends Common {
  readonly kind: "makespans";
  readonly length: number;
  readonly worst?: Makespan;
  readonly best?: Makespan;
}

export type Findings = CycleTimes | Makespans;

/** The largest makespan where no finite set of values stands for the ranges. Each step is then a case of its own. */
function solvedMakespan({ machine, settings, effort }: Covers, length: number): Makespan | undefined {
  const found = effort.attempt(effort.largeShare, (budget) => largestMakespan(machine, settings, length, budget));
  if (!found) return undefined;
  const cases = found.steps?.map(({ inputs }) => ({ at: inputs, inside: inputs }));
  const word = found.steps?.map(({ letter }, step) => step * machine.letters.length + letter);
  return { ...boundsAt(found.value), word, system: new ClosedSystem(machine, settings.values, cases) };
}

function makespans(covers: Covers, length: number, { figures }: Request): Pick<Makespans, "worst" | "best"> {
  const names = (["worst", "best"] as const).filter((name) => figures.includes(name));
  const searches = names.map((name) => ({
    problem: new Problem(covers.of(name).system, covers.effort),
    sign: name === "worst" ? (1 as const) : (-1 as const),
  }));
  const found = schedulesOf(searches, length).map((schedule, i) => {
    const { system, isComplete } = covers.of(names[i]);
    if (isComplete || length === 0) return [names[i], { ...schedule, system }];
    const open = names[i] === "worst" || schedule.upper.isEpsilon ? { upper: Value.TOP } : { lower: Value.EPSILON };
    const solved = names[i] === "worst" ? solvedMakespan(covers, length) : undefined;
    return [names[i], solved ?? { ...schedule, ...open, system }];
  });
  return Object.fromEntries(found);
}

function cycleTimes(search: CycleTimeSearch, { figures, probabilities, cycle = [0], atMost, seed }: Request) {
  const wants = (name: FigureName) => figures.includes(name);
  return search.together({
    worst: wants("worst") ? search.worst(atMost) : undefined,
    periodic: wants("periodic") ? search.periodic(cycle) : undefined,
    best: wants("best") ? search.best() : undefined,
    mean: wants("mean") && probabilities ? search.mean(probabilities, seed) : undefined,
  });
}

/** Throws `BudgetExceeded` only if a limit is met before there is any bound to give. */
export function analyze(given: Machine, request: Request, budget: Budget): Findings {
  const machine = withoutSets(given, request.length !== undefined);
  if (machine.model.kind === "nfa") {
    throw new UserError("an nfa has no times to analyse", "compose a timed model with it, and analyse the result");
  }
  const { length, atMost } = request;
  const effort = new Effort(budget, request.effort);
  const coversOf = (each: Machine) => new Covers(each, settingsOf(each, request.inputs, request.over), effort);
  const covers = coversOf(machine);
  const conclude = (worst: Bounds | undefined, all: readonly (Bounds | undefined)[]): Common => {
    const areExact = all.every((bounds) => !bounds || isExact(bounds));
    const stopped = areExact ? undefined : effort.stopped;
    const gate = atMost && worst && gateOf(worst, atMost, covers, length);
    return { machine, inputs: covers.settings, gate, isExact: areExact, stopped };
  };
  if (length !== undefined) {
    budget.task = `searching the words of length ${length}`;
    const { worst, best } = makespans(covers, length, request);
    return { kind: "makespans", length, worst, best, ...conclude(worst, [worst, best]) };
  }
  budget.task = "bounding cycle times";
  const figures = cycleTimes(new CycleTimeSearch(covers, coversOf), request);
  const all = Object.values(figures).map((each) => each?.figure);
  return { kind: "cycle times", ...figures, ...conclude(figures.worst?.figure, all) };
}
