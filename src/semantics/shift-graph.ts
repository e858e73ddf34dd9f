import type { Budget } from "../budget/budget";
import { explore } from "../graph/explore";
import { groupBy } from "../graph/graph";
import { type Config, configKey, type Step } from "../machine/config";
import type { Machine } from "../machine/machine";
import { EXACT } from "../maxplus/domain";
import { Value } from "../numbers/value";
import { distinctRuns, Runs } from "./runs";
import { shiftedBack } from "./shift";

export interface ShiftArc {
  readonly from: number;
  readonly letter: number;
  readonly to: number;
  /** How much later than the node `to` the step ends. */
  readonly shift: Value;
  /** The step as it is taken from the node `from`. */
  readonly step: Step;
}

/** After a path, the true configuration is its last node, shifted by the sum of the shifts on the way. */
export interface ShiftGraph {
  /** In breadth-first order, each with the latest time 0. */
  readonly nodes: readonly Config[];
  /** By node: its outputs. */
  readonly outputs: readonly (readonly Value[])[];
  /** In the order of `Machine.initial`. */
  readonly initial: readonly { readonly node: number; readonly shift: Value }[];
  /** By source and then by letter; one for each configuration that a step can end in. */
  readonly arcs: readonly ShiftArc[];
  /** The arcs out of node v are `offset[v]` up to `offset[v + 1]`. */
  readonly offset: Int32Array;
}

type Label = Pick<ShiftArc, "letter" | "shift" | "step">;

/**
 * The configurations of a shift-invariant machine up to a shift in time, with its free inputs at ε. There may be
 * infinitely many, and then it throws `BudgetExceeded`. `inspect` sees each arc as it is found, and may throw.
 */
export function shiftGraph(machine: Machine, budget: Budget, inspect?: (arc: ShiftArc) => void): ShiftGraph {
  const runs = new Runs(machine, EXACT);
  const { stepper } = runs;
  const inputs = machine.inputs.map(() => Value.EPSILON);
  const starts = stepper.initial.map((config) => shiftedBack([config], EXACT));
  function* successors(config: Config): Generator<readonly [Label, Config]> {
    for (let letter = 0; letter < machine.letters.length; letter++) {
      for (const step of distinctRuns(runs.steps(config, letter, inputs, budget), budget)) {
        const { configs, shift } = shiftedBack([step.config], EXACT);
        yield [{ letter, shift, step }, configs[0]];
      }
    }
  }
  const arcs: ShiftArc[] = [];
  const step = (from: number, label: Label, to: number) => {
    arcs.push({ from, to, ...label });
    inspect?.(arcs[arcs.length - 1]);
  };
  const found = explore<Config, Label>(
    { initial: starts.flatMap(({ configs }) => configs), successors, key: configKey },
    budget,
    {
      step,
    },
  );
  const sources = Int32Array.from(arcs, ({ from }) => from);
  return {
    nodes: found.states,
    outputs: found.states.map((config) => stepper.output(config, withHeld(machine, config))),
    initial: starts.map(({ shift }, i) => ({ node: found.initial[i], shift })),
    arcs,
    offset: groupBy(sources, found.states.length).offset,
  };
}

const withHeld = ({ inputs, controlled }: Machine, { held }: Config): Value[] =>
  inputs.map((_, input) => held[controlled.indexOf(input)] ?? Value.EPSILON);
