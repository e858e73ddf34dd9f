import { type AbstractDomain, Brancher } from "../../abstract/branches";
import type { Formula as Condition } from "../../abstract/formula";
import { Value } from "../../algebra/value";
import { cached } from "../../base/lists";
import type { Relation } from "../../expression/ast";
import { type Config, mapConfig } from "../../machine/config";
import { Evaluator } from "../../machine/evaluate";
import { ALWAYS, type Formula, NEVER } from "../../solver/formulas";
import type { Solver } from "../../solver/solver";
import { type Sym, symKey } from "../../solver/symbols";
import type { Side } from "../question";
import { outputsFor } from "../runs/player";
import { dense } from "./cells";

/** The end of a step, or of a run, that is possible exactly `when` a formula holds. */
export interface Branch {
  readonly when: Formula;
  readonly config: Config<Sym>;
  /** As in a `Trail`. */
  readonly output: readonly Sym[];
}

function compare({ atMost, equal, not }: Solver, relation: Relation, a: Sym, b: Sym): Formula {
  if (relation === "==" || relation === "!=") return relation === "==" ? equal(a, b) : not(equal(a, b));
  if (relation === "<=" || relation === ">=") return relation === "<=" ? atMost(a, b) : atMost(b, a);
  return not(relation === "<" ? atMost(b, a) : atMost(a, b));
}

const asCondition = (atom: Formula): Condition<Formula> =>
  atom === ALWAYS || atom === NEVER ? atom === ALWAYS : { op: "atom", atom };

function asFormula(solver: Solver, condition: Condition<Formula>): Formula {
  if (typeof condition === "boolean") return condition ? ALWAYS : NEVER;
  if (condition.op === "atom") return condition.atom;
  if (condition.op === "not") return solver.not(asFormula(solver, condition.arg));
  return (condition.op === "and" ? solver.all : solver.any)(condition.args.map((arg) => asFormula(solver, arg)));
}

const domainOf = (solver: Solver): AbstractDomain<Sym, Formula> => ({
  ...solver.symbols.domain,
  isFinite: (a) => asCondition(solver.finite(a)),
  holds: (relation, a, b) => asCondition(compare(solver, relation, a, b)),
});

const keyOf = ({ mode, choice, state, held }: Config<Sym>): string =>
  `${mode};${choice};${state.map(symKey)};${held.map(symKey)}`;

/** What a `Player` does with numbers, done with expressions. An automaton's configurations are dense here. */
export class SymbolicPlayer {
  readonly #evaluator: Evaluator<Sym>;
  readonly #brancher: Brancher<Sym, Formula>;

  constructor(
    readonly side: Side,
    readonly solver: Solver,
  ) {
    this.#evaluator = new Evaluator(side.machine, solver.symbols.domain);
    this.#brancher = new Brancher(side.machine, domainOf(solver));
  }

  /** A run that has come to `config` for certain. */
  at(config: Config): Branch {
    return {
      when: ALWAYS,
      config: mapConfig(dense(config, this.side.machine), this.solver.symbols.domain.constant),
      output: [],
    };
  }

  /** Every step from `config` on a letter of the question. `inputs` are finite, in the order of `side.input`. */
  branches(config: Config<Sym>, letter: number, inputs: readonly Sym[]): Branch[] {
    const { side, solver } = this;
    const { machine } = side;
    if (side.letter[letter] < 0) return [];
    const free = new Array<Sym>(machine.inputs.length).fill({ offset: Value.EPSILON });
    for (const [i, input] of side.input.entries()) if (input >= 0) free[input] = inputs[i];
    const inRange = machine.free.flatMap((input) => {
      const { low, high } = machine.inputs[input];
      return [solver.atMost({ offset: low }, free[input]), solver.atMost(free[input], { offset: high })];
    });
    return this.#brancher.branches(config, side.letter[letter], free).map((branch) => {
      solver.budget.spend(100 + 20 * config.state.length);
      const end = branch.end();
      const output = this.#evaluator.apply(machine.output(end.mode), end.state, branch.inputs);
      const when = solver.all([...inRange, asFormula(solver, branch.condition)]);
      return { when, config: end, output: outputsFor(side, output) };
    });
  }

  /** Every way in which `runs` go on for one more step. Those that end alike are made into one. */
  advance(runs: readonly Branch[], letter: number, inputs: readonly Sym[]): Branch[] {
    const { all, any, budget } = this.solver;
    const groups = new Map<string, Branch[]>();
    for (const { config, when } of runs) {
      for (const branch of this.branches(config, letter, inputs)) {
        const longer = { ...branch, when: all([when, branch.when]) };
        if (longer.when !== NEVER) cached(groups, keyOf(branch.config), () => []).push(longer);
      }
      budget.hold(groups.size);
    }
    return Array.from(groups.values(), (group) => ({ ...group[0], when: any(group.map(({ when }) => when)) }));
  }
}
