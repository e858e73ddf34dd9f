import type { Relation } from "../expression/ast";
import type { Frame } from "../expression/term";
import { type Config, mapConfig } from "../machine/config";
import { Evaluator } from "../machine/evaluate";
import type { Machine, Start, Test } from "../machine/machine";
import { ALWAYS, type Formula, NEVER } from "../solver/smt/formulas";
import type { Solver } from "../solver/smt/solver";
import { type Sym, symKey } from "../solver/smt/symbols";
import { cached } from "../util/lists";
import { type AbstractDomain, type Branch, Brancher, truthOf } from "./branches";
import type { Formula as Condition } from "./formula";

/** The end of a step, or of a run, that is possible exactly `when` a formula holds. */
export interface SymbolicRun {
  readonly when: Formula;
  readonly config: Config<Sym>;
  readonly output: readonly Sym[];
}

function compare({ atMost, equal, not }: Solver, relation: Relation, a: Sym, b: Sym): Formula {
  if (relation === "==" || relation === "!=") return relation === "==" ? equal(a, b) : not(equal(a, b));
  if (relation === "<=" || relation === ">=") return relation === "<=" ? atMost(a, b) : atMost(b, a);
  return not(relation === "<" ? atMost(b, a) : atMost(a, b));
}

const asCondition = (atom: Formula): Condition<Formula> =>
  atom === ALWAYS || atom === NEVER ? atom === ALWAYS : { op: "atom", atom };

export function asFormula(solver: Solver, condition: Condition<Formula>): Formula {
  if (typeof condition === "boolean") return condition ? ALWAYS : NEVER;
  if (condition.op === "atom") return condition.atom;
  if (condition.op === "not") return solver.not(asFormula(solver, condition.arg));
  return (condition.op === "and" ? solver.all : solver.any)(condition.args.map((arg) => asFormula(solver, arg)));
}

export const domainOf = (solver: Solver): AbstractDomain<Sym, Formula> => ({
  ...solver.symbols.domain,
  isFinite: (a) => asCondition(solver.finite(a)),
  holds: (relation, a, b) => asCondition(compare(solver, relation, a, b)),
});

const keyOf = ({ mode, choice, state, held }: Config<Sym>): string =>
  `${mode};${choice};${state.map(symKey)};${held.map(symKey)}`;

/** What a `Stepper` does with numbers, done with expressions. `inputs` has an entry for every input, finite if it is free. */
export class SymbolicStepper {
  readonly #evaluator: Evaluator<Sym>;
  readonly #brancher: Brancher<Sym, Formula>;

  constructor(
    readonly machine: Machine,
    readonly solver: Solver,
  ) {
    this.#evaluator = new Evaluator(machine, solver.symbols.domain);
    this.#brancher = new Brancher(machine, domainOf(solver));
  }

  /** A run that has come to the dense `config` for certain. */
  at(config: Config): SymbolicRun {
    return { when: ALWAYS, config: mapConfig(config, this.solver.symbols.domain.constant), output: [] };
  }

  /** The variables of a system at `start`, with a new unknown for each free one, and when they are in its set. */
  anyState({ state, free, where }: Start): { variables: Sym[]; when: Formula } {
    const { symbols } = this.solver;
    const variables = state.toArray().map(symbols.domain.constant);
    for (const variable of free) variables[variable] = symbols.unknown();
    return { variables, when: this.holds(where, { state: variables, next: [], input: [] }) };
  }

  /** The runs of no steps, one for each of `Machine.starts`. Their `output` is empty. */
  starts(): SymbolicRun[] {
    const { machine } = this;
    const held = machine.initialHeld.map(this.solver.symbols.domain.constant);
    return machine.starts.map((start) => {
      const { variables, when } = this.anyState(start);
      const state = this.#evaluator.withHistory(variables);
      return { when, config: { mode: start.mode, choice: machine.initialChoice, state, held }, output: [] };
    });
  }

  /** A new unknown for each of `Machine.picked`, to go after the inputs of one step. */
  picks(): Sym[] {
    return this.machine.picked.map(() => this.solver.symbols.unknown());
  }

  /** When `test` holds at `frame`. */
  holds(test: Test, frame: Frame<Sym>): Formula {
    return asFormula(this.solver, truthOf(test, frame, this.#brancher.domain, this.#evaluator));
  }

  /** The steps from `config`, not yet taken. Each is possible `when` its tests hold and the free inputs are in range. */
  branches(config: Config<Sym>, letter: number, inputs: readonly Sym[]): (Branch<Sym, Formula> & { when: Formula })[] {
    const { machine, solver } = this;
    const inRange = machine.free.flatMap((input) => {
      const { low, high } = machine.inputs[input];
      return [solver.atMost({ offset: low }, inputs[input]), solver.atMost(inputs[input], { offset: high })];
    });
    return this.#brancher
      .branches(config, letter, inputs)
      .map((branch) => ({ ...branch, when: solver.all([...inRange, asFormula(solver, branch.condition)]) }));
  }

  steps(config: Config<Sym>, letter: number, inputs: readonly Sym[]): SymbolicRun[] {
    return this.branches(config, letter, inputs).map((branch) => {
      this.solver.budget.spend(100 + 20 * config.state.length);
      const end = branch.end();
      const output = this.#evaluator.apply(this.machine.output(end.mode), end.state, branch.inputs);
      return { when: branch.when, config: end, output };
    });
  }

  /** Every way in which `runs` go on for one more step. Those that end alike are made into one. */
  advance(runs: readonly SymbolicRun[], letter: number, inputs: readonly Sym[]): SymbolicRun[] {
    const { all, any, budget } = this.solver;
    const groups = new Map<string, SymbolicRun[]>();
    for (const { config, when } of runs) {
      for (const step of this.steps(config, letter, inputs)) {
        const longer = { ...step, when: all([when, step.when]) };
        if (longer.when !== NEVER) cached(groups, keyOf(step.config), () => []).push(longer);
      }
      budget.hold(groups.size);
    }
    return Array.from(groups.values(), (group) => ({ ...group[0], when: any(group.map(({ when }) => when)) }));
  }
}
