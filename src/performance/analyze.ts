import type { Budget } from "../budget/budget";
import type { Machine } from "../machine/machine";
import { Value } from "../numbers/value";
import { type LimitError, UserError } from "../util/errors";
import { cached } from "../util/lists";
import { ClosedSystem } from "./closed-system";
import { type CycleTime, CycleTimeSearch, type MeanCycleTime, type Periodic, withoutCounters } from "./cycle-times";
import { type Bounds, boundsAt, isExact } from "./figure";
import { type Gate, gateOf, gateOfMix } from "./gate";
import { Covers } from "./inputs/cover";
import { type InputSettings, settingsOf } from "./inputs/settings";
import { largestMakespan } from "./inputs/symbolic-makespan";
import { lengthOf, type Mix, ordersOfMix } from "./mix/mix";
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
  /** Asks for the worst and the best order of these letters instead. */
  readonly mix?: Mix;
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
  /** Only for a mix: whether the words are repeated, so that their figures are cycle times. */
  readonly isCyclic?: boolean;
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

type Extremes = Pick<Makespans, "worst" | "best">;

const extremesIn = (figures: Request["figures"]) =>
  (["worst", "best"] as const).filter((name) => figures.includes(name));

/** What `schedule` still says if only some values of the inputs were tried. */
const oneSided = (schedule: Schedule, name: keyof Extremes): Schedule => ({
  ...schedule,
  ...(name === "worst" || schedule.upper.isEpsilon ? { upper: Value.TOP } : { lower: Value.EPSILON }),
});

function makespans(covers: Covers, length: number, { figures }: Request): Extremes {
  const names = extremesIn(figures);
  const searches = names.map((name) => ({
    problem: new Problem(covers.of(name).system, covers.effort),
    sign: name === "worst" ? (1 as const) : (-1 as const),
  }));
  const found = schedulesOf(searches, length).map((schedule, i) => {
    const { system, isComplete } = covers.of(names[i]);
    if (isComplete || length === 0) return [names[i], { ...schedule, system }];
    const solved = names[i] === "worst" ? solvedMakespan(covers, length) : undefined;
    return [names[i], solved ?? { ...oneSided(schedule, names[i]), system }];
  });
  return Object.fromEntries(found);
}

function bestOrders(covers: Covers, mix: Mix, { figures }: Request): Extremes {
  const names = extremesIn(figures);
  const own = names.map((name) => covers.of(mix.isCyclic && name === "worst" ? "runs" : name));
  const problems = new Map<ClosedSystem, Problem>();
  const goals = own.map(({ system }, i) => ({
    problem: cached(problems, system, () => new Problem(system, covers.effort)),
    sign: names[i] === "worst" ? (1 as const) : (-1 as const),
  }));
  const found = ordersOfMix(goals, mix, covers.effort).map((schedule, i) => {
    const { system, isComplete } = own[i];
    // A repeated word is tried with each case of the inputs, but not with cases that take turns.
    const triesAll = isComplete && (!mix.isCyclic || system.machine.letters.length === mix.counts.length);
    return [names[i], { ...(triesAll ? schedule : oneSided(schedule, names[i])), system }];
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
  const { atMost } = request;
  // A mix of no letters is the empty word.
  const mix = request.mix && lengthOf(request.mix) > 0 ? request.mix : undefined;
  const length = request.mix ? lengthOf(request.mix) : request.length;
  const machine = withoutSets(given, length !== undefined && !mix?.isCyclic);
  if (machine.model.kind === "nfa") {
    throw new UserError("an nfa has no times to analyse", "compose a timed model with it, and analyse the result");
  }
  const effort = new Effort(budget, request.effort);
  const coversOf = (each: Machine) => new Covers(each, settingsOf(each, request.inputs, request.over), effort);
  const covers = coversOf(machine);
  const conclude = (worst: Bounds | undefined, all: readonly (Bounds | undefined)[]): Common => {
    const areExact = all.every((bounds) => !bounds || isExact(bounds));
    const stopped = areExact ? undefined : effort.stopped;
    const gate = atMost && worst && (mix ? gateOfMix(worst, atMost, mix) : gateOf(worst, atMost, covers, length));
    return { machine, inputs: covers.settings, gate, isExact: areExact, stopped };
  };
  if (mix) {
    budget.task = "searching the orders of the mix";
    const reduced = mix.isCyclic ? withoutCounters(machine, effort) : undefined;
    const { worst, best } = bestOrders(reduced ? coversOf(reduced) : covers, mix, request);
    const shape = { length: lengthOf(mix), isCyclic: mix.isCyclic };
    return { kind: "makespans", ...shape, worst, best, ...conclude(worst, [worst, best]) };
  }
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
