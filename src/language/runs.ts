import { type Automaton, buildAutomaton } from "../automata/automaton";
import type { Budget } from "../budget/budget";
import { explore } from "../graph/explore";
import { commutesWithShift } from "../machine/classify";
import { type Config, configKey, latestTime, shifted } from "../machine/config";
import type { Machine, MachineInput } from "../machine/machine";
import { Stepper } from "../machine/stepper";
import { workOf } from "../machine/work";
import { EXACT } from "../maxplus/domain";
import { Value } from "../numbers/value";
import { cached, IntList } from "../util/lists";
import { type Compared, comparedValues } from "./compared";

/** Where a run is, and what its last step gave. */
export interface RunEnd {
  readonly config: Config;
  readonly output: readonly Value[];
}

export const isAccepting = ({ output }: RunEnd): boolean => output.some((value) => value.isFinite);

/** A value that `input` may take: its default if it can, else the one nearest to 0. */
function plainValue(input: MachineInput): Value {
  return (input.default?.isFinite ? input.default : Value.ZERO).max(input.low).min(input.high);
}

const isFixed = ({ low, high }: MachineInput) => low.equals(high);

/** Whether no input is left to choose, so that a word alone gives the runs and their outputs. */
export const hasFixedInputs = ({ free, inputs }: Machine): boolean => free.every((input) => isFixed(inputs[input]));

/** Work per operation on fractions, and per step. */
const [OPERATION, STEP] = [6, 150];

/** Takes steps in exact arithmetic, and charges them to a budget. */
export class Runs {
  /** For every input. */
  readonly plainInputs: readonly Value[];
  readonly #stepper: Stepper;

  /** `simplify` is applied to every configuration. */
  constructor(
    readonly machine: Machine,
    readonly simplify = (config: Config) => config,
  ) {
    this.#stepper = new Stepper(machine, EXACT);
    this.plainInputs = machine.inputs.map(plainValue);
  }

  get initial(): RunEnd[] {
    const stepper = this.#stepper;
    return stepper.initial.map((config) => ({ config: this.simplify(config), output: stepper.initialOutput(config) }));
  }

  after({ config }: RunEnd, letter: number, budget: Budget, inputs = this.plainInputs): RunEnd[] {
    const { machine } = this;
    budget.spend(STEP + OPERATION * config.state.length);
    for (const { update } of machine.automaton ? [] : machine.moves(config.mode, letter))
      budget.spend(OPERATION * workOf(update));
    return this.#stepper
      .steps(config, letter, inputs)
      .map((step) => ({ config: this.simplify(step.config), output: step.output }));
  }

  /** The different runs that go on from `ends`. */
  advance(ends: readonly RunEnd[], letter: number, budget: Budget, inputs = this.plainInputs): RunEnd[] {
    const all = ends.flatMap((end) => this.after(end, letter, budget, inputs));
    const distinct = all.length > 1 ? [...new Map(all.map((end) => [configKey(end.config), end])).values()] : all;
    budget.hold(distinct.length);
    return distinct;
  }
}

/** Puts 0 for each finite value that no comparison can see, and moves the others back to 0 if a shift changes nothing. */
function simplifier(machine: Machine, { variables, inputs }: Compared): (config: Config) => Config {
  const { depth } = machine.memory;
  const cells = [...variables];
  for (const [variable, seen] of variables.entries()) for (let lag = 2; lag <= depth[variable]; lag++) cells.push(seen);
  const held = machine.controlled.map((input) => inputs[input]);
  const shifts =
    commutesWithShift(machine, "durations") ||
    (machine.free.every((input) => !inputs[input]) && commutesWithShift(machine, "times"));
  const hiding = (config: Config, by: Value): Config => ({
    ...config,
    state: config.state.map((value, cell) => (cells[cell] || !value.isFinite ? value : by)),
    held: config.held.map((value, i) => (held[i] || !value.isFinite ? value : by)),
  });
  return (config) => {
    const latest = shifts ? latestTime(hiding(config, Value.EPSILON)) : Value.EPSILON;
    return hiding(latest.isFinite ? shifted(config, latest.negated()) : config, Value.ZERO);
  };
}

const known = new WeakMap<Machine, Runs | null>();

function simplifiedRuns(machine: Machine): Runs | null {
  const compared = comparedValues(machine);
  if (machine.free.some((input) => compared.inputs[input] && !isFixed(machine.inputs[input]))) return null;
  return new Runs(machine, simplifier(machine, compared));
}

/**
 * The runs of a system with all left out that acceptance does not depend on: their outputs have the right supports,
 * but not the right values. Undefined if the choice of a free input can change a comparison.
 */
export const decidingRuns = (machine: Machine): Runs | undefined => cached(known, machine, simplifiedRuns) ?? undefined;

/**
 * The automaton of the configurations that `runs` reach, of which there may be infinitely many. With `maxLength` it may
 * lack longer words, unless it is `complete`.
 */
export function automatonOfRuns(
  runs: Runs,
  budget: Budget,
  maxLength = Infinity,
): { readonly automaton: Automaton; readonly complete: boolean } {
  const { letters } = runs.machine;
  const [from, letter, to] = [new IntList(), new IntList(), new IntList()];
  const system = {
    initial: runs.initial,
    *successors(end: RunEnd) {
      for (const read of letters.keys()) for (const next of runs.after(end, read, budget)) yield [read, next] as const;
    },
    key: (end: RunEnd) => `${isAccepting(end) ? "+" : ""}${configKey(end.config)}`,
  };
  const step = (source: number, read: number, target: number) => {
    from.push(source);
    letter.push(read);
    to.push(target);
  };
  const found = explore(system, budget, { step, maxDepth: maxLength });
  const final = Uint8Array.from(found.states, (end) => +isAccepting(end));
  const initial = new Uint8Array(final.length);
  for (const state of found.initial) initial[state] = 1;
  return {
    automaton: buildAutomaton(letters.length, initial, final, {
      from: from.view(),
      letter: letter.view(),
      to: to.view(),
    }),
    complete: final.length === 0 || found.depth(final.length - 1) < maxLength,
  };
}
