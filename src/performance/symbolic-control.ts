/** The steps between the control states of a machine, for all values of the finite cells at once. */

import type { Budget } from "../budget/budget";
import { Evaluator } from "../machine/evaluate";
import { Value } from "../numbers/value";
import { FINITE, SUPPORTS } from "../semantics/support";
import { SymbolicStepper } from "../semantics/symbolic";
import type { Formula } from "../solver/smt/formulas";
import { Solver } from "../solver/smt/solver";
import type { Sym } from "../solver/smt/symbols";
import { cached } from "../util/lists";
import type { ClosedSystem } from "./closed-system";
import { mapTimes, timesOf } from "./states/frontier";
import type { Control, ControlEdge } from "./timing/control";

export interface SymbolicEdge extends ControlEdge {
  readonly condition: Formula;
  /** The cells, and then the controlled inputs. */
  readonly before: readonly Sym[];
  readonly after: readonly Sym[];
  readonly output: Sym;
}

export class SymbolicControl {
  readonly solver: Solver;
  /** Of states that differ only in a mode which the moves ignore, just the first has its edges here. */
  readonly edges: readonly SymbolicEdge[];
  /** By state: the one whose edges stand for its own. */
  readonly representative: readonly number[];

  /** `control` follows supports. The `covered` inputs take any value of their ranges, and the others are held. */
  constructor(
    readonly system: ClosedSystem,
    readonly control: Control,
    readonly covered: readonly number[],
    budget: Budget,
  ) {
    const { machine } = system;
    this.solver = new Solver(budget);
    const { symbols } = this.solver;
    const { constant, max } = symbols.domain;
    const [stepper, evaluator] = [new SymbolicStepper(machine, this.solver), new Evaluator(machine, symbols.domain)];
    const inputs = system.inputs.map((value, i) => (covered.includes(i) ? symbols.unknown() : constant(value)));
    const [first, unknowns] = [new Map<string, number>(), new Map<number, Sym>()];
    this.representative = control.states.map(({ position, mode, choice, config }, state) => {
      const key = [control.lasting[state], position, machine.ignoresMode || mode, choice, config && timesOf(config)];
      return cached(first, key.join(), () => state);
    });
    const known = new Map<string, ReturnType<SymbolicStepper["branches"]>>();
    this.edges = control.edges.flatMap((edge) => {
      const { config: supports } = control.states[edge.from];
      if (!supports || this.representative[edge.from] !== edge.from) return [];
      const config = mapTimes(supports, (support, place) =>
        support === FINITE ? cached(unknowns, place, () => symbols.unknown()) : constant(SUPPORTS.toValue(support)),
      );
      const branches = cached(known, `${edge.from};${edge.letter}`, () =>
        stepper.branches(config, edge.letter, inputs),
      );
      const branch = branches.find(({ move, rule }) => move === edge.move && rule === edge.rule);
      if (!branch) return [];
      const end = branch.end();
      const outputs = evaluator.apply(machine.output(end.mode), end.state, branch.inputs);
      const output = outputs.reduce((a, b) => max(a, b), constant(Value.EPSILON));
      return [{ ...edge, condition: branch.when, before: timesOf(config), after: timesOf(end), output }];
    });
  }

  /** Whether every run can go on with each of `letters`, whatever its times are. */
  neverBlocks(letters: readonly number[]): boolean {
    const { solver } = this;
    const conditions = new Map<string, Formula[]>();
    for (const { from, letter, condition } of this.edges)
      cached(conditions, `${from};${letter}`, () => []).push(condition);
    const isTotal = (state: number, letter: number) =>
      !solver.solve([solver.not(solver.any(conditions.get(`${state};${letter}`) ?? []))]);
    return [...new Set(this.representative)].every((state) => letters.every((letter) => isTotal(state, letter)));
  }
}
