import { type Automaton, buildAutomaton } from "../automata/automaton";
import type { Budget } from "../budget/budget";
import { explore } from "../graph/explore";
import { commutesWithShift } from "../machine/classify";
import { type Config, configKey, type Step } from "../machine/config";
import type { Machine, MachineInput } from "../machine/machine";
import { EXACT } from "../maxplus/domain";
import { hasStartSet, whyHasSets } from "../model/sets";
import { Value } from "../numbers/value";
import { type RunEnd, Runs } from "../semantics/runs";
import { latestTime, shiftedBack } from "../semantics/shift";
import { satisfiesWhere } from "../semantics/starts";
import { cached, IntList } from "../util/lists";
import { type Compared, comparedValues } from "./compared";

export const isAccepting = ({ output }: RunEnd): boolean => output.some((value) => value.isFinite);

/** A value that `input` may take: its default if it can, else the one nearest to 0. */
function plainValue(input: MachineInput): Value {
  return (input.default?.isFinite ? input.default : Value.ZERO).max(input.low).min(input.high);
}

const isFixed = ({ low, high }: MachineInput) => low.equals(high);

/** Whether no input, start or reset is left to choose, so that a word alone gives the runs and their outputs. */
export const hasFixedInputs = ({ free, inputs, model }: Machine): boolean =>
  free.every((input) => isFixed(inputs[input])) && !whyHasSets(model);

/**
 * Runs in exact arithmetic, with a value for each input that serves where no other is asked for. Of a set it takes one
 * point at most, so these are *some* of the runs unless they come from `decidingRuns`.
 */
export class ExactRuns extends Runs {
  readonly plainInputs: readonly Value[];

  /** `simplify` is applied to every configuration. It must hide the values that a start leaves free. */
  constructor(
    machine: Machine,
    readonly simplify?: (config: Config) => Config,
  ) {
    super(machine, EXACT);
    this.plainInputs = [...machine.inputs.map(plainValue), ...machine.picked.map(() => Value.ZERO)];
  }

  override get initial(): RunEnd[] {
    const { machine, stepper, simplify } = this;
    const configs = hasStartSet(machine.model)
      ? machine.starts
          .filter((start) => simplify || satisfiesWhere(start, start.state.toArray()))
          .map(({ mode, state }) => stepper.at(mode, state.toArray()))
      : stepper.initial;
    return configs.map((config) => ({ config: simplify?.(config) ?? config, output: stepper.initialOutput(config) }));
  }

  override steps(from: Config, letter: number, inputs: readonly Value[], budget: Budget): Step[] {
    const steps = super.steps(from, letter, inputs, budget);
    const { simplify } = this;
    return simplify
      ? steps.map(({ move, config, inputs, output }) => ({ move, config: simplify(config), inputs, output }))
      : steps;
  }

  /** `advance` with the plain inputs. */
  after(ends: readonly RunEnd[], letter: number, budget: Budget): RunEnd[] {
    return this.advance(ends, letter, this.plainInputs, budget);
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
    const latest = shifts ? latestTime([hiding(config, Value.EPSILON)], EXACT) : Value.EPSILON;
    return hiding(shiftedBack([config], EXACT, latest).configs[0], Value.ZERO);
  };
}

const known = new WeakMap<Machine, ExactRuns | null>();

function simplifiedRuns(machine: Machine): ExactRuns | null {
  const compared = comparedValues(machine);
  if (machine.free.some((input) => compared.inputs[input] && !isFixed(machine.inputs[input]))) return null;
  const isCompared = (variable: number) => compared.variables[variable] === 1;
  if (machine.picked.some(isCompared) || machine.starts.some(({ free }) => free.some(isCompared))) return null;
  return new ExactRuns(machine, simplifier(machine, compared));
}

/**
 * The runs of a system with all left out that acceptance does not depend on: their outputs have the right supports,
 * but not the right values. Undefined if the choice of a free input, a start or a reset can change a comparison.
 */
export const decidingRuns = (machine: Machine): ExactRuns | undefined =>
  cached(known, machine, simplifiedRuns) ?? undefined;

/**
 * The automaton of the configurations that `runs` reach, of which there may be infinitely many. With `maxLength` it may
 * lack longer words, unless it is `complete`.
 */
export function automatonOfRuns(
  runs: ExactRuns,
  budget: Budget,
  maxLength = Infinity,
): { readonly automaton: Automaton; readonly complete: boolean } {
  const { letters } = runs.machine;
  const [from, letter, to] = [new IntList(), new IntList(), new IntList()];
  const system = {
    initial: runs.initial,
    *successors(end: RunEnd) {
      for (const read of letters.keys())
        for (const next of runs.steps(end.config, read, runs.plainInputs, budget)) yield [read, next] as const;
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
