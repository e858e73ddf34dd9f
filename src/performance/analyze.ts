import type { Budget } from "../budget/budget";
import type { Machine } from "../machine/machine";
import type { Value } from "../numbers/value";
import { type LimitError, UserError } from "../util/errors";
import { bestOf } from "./best";
import { type Bottleneck, bottleneckOf } from "./bottleneck";
import { ClosedSystem } from "./closed-system";
import { type Bounds, type Figure, isExact } from "./figure";
import { heldInputs } from "./inputs";
import { type Mean, meanOf } from "./mean";
import { type PerState, perStateOf } from "./periodic";
import { Effort, Problem } from "./problem";
import { type Schedule, schedulesOf } from "./schedule";
import { type Spectrum, spectrumOf } from "./spectrum";
import { actionsOf } from "./words";
import { worstOf } from "./worst";

export const FIGURE_NAMES = ["worst", "best", "mean", "periodic"] as const;
export type FigureName = (typeof FIGURE_NAMES)[number];

export interface Request {
  /** `mean` needs `probabilities`, and `periodic` a `cycle` or a model with one letter. */
  readonly figures: readonly FigureName[];
  readonly inputs: ReadonlyMap<string, Value>;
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

/** A figure of the largest output, with the circuit that explains it. */
export interface Explained {
  readonly figure: Figure;
  readonly bottleneck?: Bottleneck;
}

export interface Periodic extends Explained {
  readonly word: readonly number[];
  readonly perState: PerState;
  readonly spectrum?: Spectrum;
}

export interface Gate {
  readonly limit: Value;
  readonly verdict: "holds" | "fails" | "unknown";
}

interface Common {
  readonly machine: Machine;
  /** By input: the value at which it was held, if it is free. */
  readonly inputs: readonly Value[];
  readonly gate?: Gate;
  /** The limit that kept the bounds of a figure apart, if one did. */
  readonly stopped?: LimitError;
}

export interface CycleTimes extends Common {
  readonly kind: "cycle times";
  readonly worst?: Explained;
  readonly best?: Figure;
  readonly mean?: Mean;
  readonly periodic?: Periodic;
}

export interface Makespans extends Common {
  readonly kind: "makespans";
  readonly length: number;
  readonly worst?: Schedule;
  readonly best?: Schedule;
}

export type Analysis = CycleTimes | Makespans;

/** Runs that cannot go on fail the gate, so it holds only once the worst case is known to be above ε. */
function judge({ lower, upper }: Bounds, limit: Value): Gate["verdict"] {
  if (upper.isEpsilon || lower.compare(limit) > 0) return "fails";
  return !lower.isEpsilon && upper.compare(limit) <= 0 ? "holds" : "unknown";
}

function makespans(problem: Problem, length: number, { figures }: Request) {
  const names = (["worst", "best"] as const).filter((name) => figures.includes(name));
  const signs = names.map((name) => (name === "worst" ? 1 : -1));
  const found = schedulesOf(problem, length, signs);
  return { worst: found[names.indexOf("worst")], best: found[names.indexOf("best")] };
}

function cycleTimes(system: ClosedSystem, effort: Effort, request: Request) {
  const { figures, probabilities, atMost } = request;
  const wants = (name: FigureName) => figures.includes(name);
  const single = system.machine.letters.length === 1 ? [0] : undefined;
  let whole: Problem | undefined;
  let slowest: Figure | undefined;
  const all = () => (whole ??= new Problem(system, effort, single && actionsOf(single)));
  const isDecided = atMost && ((figure: Figure) => judge(figure, atMost) !== "unknown");
  const worstFigure = () => (slowest ??= worstOf(all(), isDecided));
  const explain = (problem: Problem, figure: Figure) => ({ figure, bottleneck: bottleneckOf(problem, figure) });
  const worst = wants("worst") ? explain(all(), worstFigure()) : undefined;
  const periodicOf = (word: readonly number[]): Periodic => {
    const problem = single && word.length === 1 ? all() : new Problem(system, effort, actionsOf(word));
    const explained = problem === whole && worst ? worst : explain(problem, worstOf(problem));
    return { ...explained, word, perState: perStateOf(problem), spectrum: spectrumOf(problem) };
  };
  const word = request.cycle ?? single;
  const periodic = wants("periodic") && word ? periodicOf(word) : undefined;
  const best = wants("best") ? bestOf(all(), worstFigure()) : undefined;
  const mean = wants("mean") && probabilities ? meanOf(all(), probabilities, request.seed) : undefined;
  return { worst, best, mean, periodic };
}

/** Throws `BudgetExceeded` only if a limit is met before there is any bound to give. */
export function analyze(machine: Machine, request: Request, budget: Budget): Analysis {
  if (machine.model.kind === "nfa") {
    throw new UserError("an nfa has no times to analyse", "compose a timed model with it, and analyse the result");
  }
  const { length, atMost } = request;
  const system = new ClosedSystem(machine, heldInputs(machine, request.inputs));
  const effort = new Effort(budget, request.effort);
  const conclude = (worst: Bounds | undefined, all: readonly (Bounds | undefined)[]): Common => ({
    machine,
    inputs: system.inputs,
    gate: atMost && worst && { limit: atMost, verdict: judge(worst, atMost) },
    stopped: all.some((bounds) => bounds && !isExact(bounds)) ? effort.stopped : undefined,
  });
  if (length !== undefined) {
    budget.task = `searching the words of length ${length}`;
    const { worst, best } = makespans(new Problem(system, effort), length, request);
    return { kind: "makespans", length, worst, best, ...conclude(worst, [worst, best]) };
  }
  budget.task = "bounding cycle times";
  const figures = cycleTimes(system, effort, request);
  const { worst, best, mean, periodic } = figures;
  const all = [worst?.figure, best, mean?.figure, periodic?.figure];
  return { kind: "cycle times", ...figures, ...conclude(worst?.figure, all) };
}
