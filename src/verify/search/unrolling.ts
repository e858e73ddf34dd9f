/** All runs of some steps as one formula, in which flags say which way each step goes. */

import type { Move } from "../../machine/machine";
import { ALWAYS, type Formula, NEVER } from "../../solver/smt/formulas";
import type { Solution } from "../../solver/smt/satisfy";
import { type Sym, solvedValue } from "../../solver/smt/symbols";
import { cached } from "../../util/lists";
import { type Ending, type Ltl, type StepCondition, truthOn } from "../logic/ltl";
import type { Run, RunStep } from "../run";
import { type Control, controlKey, type Position } from "../steps";
import type { SolverStepper } from "../symbolic";

/** One way to take a step, which is possible `when`. */
export interface Way {
  readonly position: Position<Sym, Formula>;
  readonly when: Formula;
}

interface Layer {
  readonly ways: readonly Way[];
  /** The first way whose flag is raised is taken, and else the last. */
  readonly flags: readonly Formula[];
  readonly taken: readonly Formula[];
  /** When the steps up to this one are possible. */
  readonly possible: Formula;
  /** The open inputs; at step 0, the free variables of each start. */
  readonly open: readonly (readonly Sym[])[];
  readonly truths: Map<StepCondition, Formula>;
  end?: Reached;
}

/** Where the runs are after a step. */
export interface Reached {
  readonly controls: ReadonlyMap<string, { readonly control: Control; readonly when: Formula }>;
  readonly cells: readonly Sym[];
}

/** An expression that is nested deeper than this, or is wider, gets an unknown of its own. */
const DEEPEST = 2;
const WIDEST = 12;

export class Unrolling {
  readonly #layers: Layer[] = [];

  constructor(readonly stepper: SolverStepper) {}

  get last(): number {
    return this.#layers.length - 1;
  }

  /** Adds step 0: any start, or `only` that one, perhaps with these values of its free variables. */
  start(only?: number, values?: readonly Sym[]): this {
    const { stepper } = this;
    const free = stepper.monitor.machine.starts.map(({ free }, start) =>
      start === only && values ? values : stepper.unknowns(free),
    );
    const ways = free.map((unknowns, start) => {
      const position = stepper.start(start, unknowns);
      return { position, when: (only ?? start) === start ? stepper.formula(position.when) : NEVER };
    });
    return this.#add(ways, free);
  }

  /** Adds a step: any, or one by the letter and the move of `only`. It goes on from the last, or else from `reached`. */
  extend(only?: Pick<RunStep, "letter" | "move">, values?: readonly Sym[], reached = this.reached(this.last)): this {
    const { stepper } = this;
    const { monitor, solver } = stepper;
    const open = values ?? stepper.unknowns(monitor.open);
    const inRange = stepper.formula(stepper.inRange(open));
    const letters = only ? [only.letter] : monitor.machine.letters.keys();
    const ways = Array.from(letters).flatMap((letter) =>
      [...reached.controls.values()].flatMap(({ control, when }) =>
        stepper
          .steps({ control, cells: reached.cells }, letter, open)
          .filter(({ move }) => !only || move === only.move)
          .map((position) => ({ position, when: solver.all([when, inRange, stepper.formula(position.when)]) })),
      ),
    );
    return this.#add(
      ways.filter(({ when }) => when !== NEVER),
      [open],
    );
  }

  /** Adds steps up to `last`. */
  upTo(last: number): this {
    while (this.last < last) this.extend();
    return this;
  }

  /** When the steps up to `step` can be taken. All other formulas mean something only together with this. */
  possible(step: number): Formula {
    return this.#layers[step].possible;
  }

  reached(step: number): Reached {
    const layer = this.#layers[step];
    const { solver } = this.stepper;
    if (layer.end) return layer.end;
    const states = layer.ways.map(({ position }) => position.state());
    const controls = new Map<string, { control: Control; when: Formula }>();
    for (const [i, { control }] of states.entries()) {
      const entry = cached(controls, controlKey(control), () => ({ control, when: NEVER }));
      entry.when = solver.any([entry.when, layer.taken[i]]);
    }
    if (controls.size === 1) for (const entry of controls.values()) entry.when = ALWAYS;
    const cells = (states[0]?.cells ?? []).map((_, cell) => {
      const value = solver.cases(states.map((state, i) => [layer.taken[i], state.cells[cell]]));
      const { core } = value;
      const isLarge = core && (core.depth > DEEPEST || ("args" in core && core.args.length > WIDEST));
      return isLarge ? solver.named([[ALWAYS, value]]) : value;
    });
    layer.end = { controls, cells };
    return layer.end;
  }

  /** `value` of the way that `step` takes. */
  valueAt(step: number, value: (position: Position<Sym, Formula>) => Sym): Sym {
    const { ways, taken } = this.#layers[step];
    return this.stepper.solver.cases(ways.map(({ position }, i) => [taken[i], value(position)]));
  }

  readonly holds = (condition: StepCondition, step: number): Formula => {
    const { ways, taken, truths } = this.#layers[step];
    const { solver, formula } = this.stepper;
    return cached(truths, condition, () => {
      const each = ways.map(({ position }) => formula(position.holds(condition)));
      if (each.every((truth) => truth === each[0])) return each[0] ?? NEVER;
      return solver.any(each.map((truth, i) => solver.all([taken[i], truth])));
    });
  };

  truth(formula: Ltl, last: number, ending: Ending): Formula {
    return truthOn(formula, last, ending, this.stepper.solver, this.holds);
  }

  /** The steps up to `last` in a solution of `possible`. */
  runIn(solution: Solution, last: number): Run {
    const chosen = ({ flags }: Layer) => {
      const first = flags.findIndex((flag) => solution.holds(flag));
      return first < 0 ? flags.length : first;
    };
    const values = (unknowns: readonly Sym[]) => unknowns.map((unknown) => solvedValue(unknown, solution));
    const start = chosen(this.#layers[0]);
    const steps = this.#layers.slice(1, last + 1).map((layer) => {
      const { letter, move } = layer.ways[chosen(layer)].position;
      return { letter, move: move as Move, open: values(layer.open[0]) };
    });
    return { start, free: values(this.#layers[0].open[start]), steps };
  }

  #add(ways: readonly Way[], open: Layer["open"]): this {
    const { solver } = this.stepper;
    const { flags, taken } = solver.oneOf(ways.length);
    const allowed = ways.map(({ when }, i) => solver.any([solver.not(taken[i]), when]));
    const before = ways.length === 0 ? NEVER : (this.#layers.at(-1)?.possible ?? ALWAYS);
    this.#layers.push({ ways, flags, taken, possible: solver.all([before, ...allowed]), open, truths: new Map() });
    solver.budget.hold(this.#layers.length);
    return this;
  }
}
