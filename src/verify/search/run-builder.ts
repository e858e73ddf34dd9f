/** Builds one run step by step. Each open number gets the value that is wished for, or the nearest that will do. */

import type { Budget } from "../../budget/budget";
import { visitTerm } from "../../expression/term";
import type { Move } from "../../machine/machine";
import { termsOf } from "../../machine/test";
import { Value } from "../../numbers/value";
import type { Formula } from "../../solver/smt/formulas";
import { type Sym, solvedValue } from "../../solver/smt/symbols";
import type { StepCondition } from "../logic/ltl";
import type { Monitor } from "../monitor";
import type { Run, RunStep } from "../run";
import { MonitorStepper, NUMBERS, type Position, type State } from "../steps";
import { SolverStepper } from "../symbolic";

/** A run so far, with its position after each step. */
export interface Walk extends Run {
  readonly steps: RunStep[];
  readonly positions: Position[];
}

/** Of more open inputs than this, only those that a condition reads are ever solved for. */
const MOST_SOLVED = 8;
/** What it costs to set up the few small searches for one value, beyond what the solver counts. */
const SETUP_WORK = 3000;

/** The least and the greatest of 0 and the finite cells. */
export function spanOf({ cells }: State): readonly [earliest: Value, latest: Value] {
  let [earliest, latest] = [Value.ZERO, Value.ZERO];
  for (const value of cells) if (value.isFinite) [earliest, latest] = [earliest.min(value), latest.max(value)];
  return [earliest, latest];
}

export class RunBuilder {
  /** How far a value stays from a strict bound. */
  margin = Value.ONE;
  readonly #numbers: MonitorStepper<Value, never>;
  #solving: SolverStepper | undefined;
  /** By open input: whether a condition reads it. The others keep the value wished for, if that can be done. */
  readonly #isRead: readonly boolean[];

  constructor(
    readonly monitor: Monitor,
    readonly budget: Budget,
  ) {
    this.#numbers = new MonitorStepper(monitor, NUMBERS, budget);
    const read = new Set<number>();
    const tests = monitor.open.length > 0 ? monitor.machine.parts().tests : [];
    for (const term of [...monitor.terms(), ...tests.flatMap(termsOf)]) {
      visitTerm(term, (part) => part.op === "input" && read.add(part.index));
    }
    this.#isRead = monitor.open.map((position) => read.has(position));
  }

  get symbolic(): SolverStepper {
    this.#solving ??= new SolverStepper(this.monitor, this.budget);
    return this.#solving;
  }

  /** A run of no steps from `start` in which `condition` holds. The wishes are granted in the order of `ranking`. */
  start(
    start: number,
    condition: StepCondition,
    wishes: readonly Value[],
    ranking = [...wishes.keys()],
  ): Walk | undefined {
    const walkFrom = (free: readonly Value[]) => {
      const position = this.#numbers.start(start, free);
      const isFit = position.when === true && position.holds(condition) === true;
      return isFit ? { start, free, steps: [], positions: [position] } : undefined;
    };
    const wished = walkFrom(wishes);
    if (wished || wishes.length === 0) return wished;
    const { symbolic } = this;
    const unknowns = symbolic.unknowns(wishes);
    const position = symbolic.start(start, unknowns);
    const goals = [position.when, position.holds(condition)].map(symbolic.formula);
    const free = this.#nearest(goals, unknowns, wishes, ranking);
    return free && walkFrom(free);
  }

  /** A step on `letter` in which `condition` holds, if there is one. `choose` gives the moves to take, best first. */
  step(
    state: State,
    letter: number,
    condition: StepCondition,
    wishes: readonly Value[],
    choose: <P extends { readonly move?: Move }>(ways: P[]) => P[],
  ): Position | undefined {
    const take = (open: readonly Value[] | undefined) => {
      const ways = open ? choose(this.#numbers.steps(state, letter, open)) : [];
      return ways.find((way) => way.when === true && way.holds(condition) === true);
    };
    const ranges = this.monitor.open.map((position) => this.monitor.rangeOf(position));
    const wished = wishes.map((wish, i) => wish.max(ranges[i].low).min(ranges[i].high));
    const solved = (isUnknown: readonly boolean[]) => {
      const { symbolic } = this;
      const { solver, formula, domain } = symbolic;
      const open = wished.map((wish, i) => (isUnknown[i] ? solver.symbols.unknown() : domain.constant(wish)));
      const ways = choose(symbolic.steps(symbolic.known(state), letter, open));
      const some = solver.any(ways.map((way) => solver.all([formula(way.when), formula(way.holds(condition))])));
      const ranking = [...open.keys()].filter((i) => isUnknown[i]);
      return this.#nearest([formula(symbolic.inRange(open)), some], open, wished, ranking);
    };
    return (
      take(wished) ??
      take(this.#isRead.includes(true) ? solved(this.#isRead) : undefined) ??
      take(this.#isRead.includes(false) && wished.length <= MOST_SOLVED ? solved(wished.map(() => true)) : undefined)
    );
  }

  /** Adds `step` to `walk`. */
  extend(walk: Walk, step: Position): void {
    const open = this.monitor.open.map((position) => step.inputs[position]);
    walk.steps.push({ letter: step.letter, move: step.move as Move, open });
    walk.positions.push(step);
  }

  #nearest(given: readonly Formula[], unknowns: readonly Sym[], wishes: readonly Value[], ranking: readonly number[]) {
    const { solver } = this.symbolic;
    const goals = [...given];
    let solution = solver.solve(goals);
    for (const i of solution ? ranking : []) {
      this.budget.spend(SETUP_WORK);
      const [unknown, wish] = [unknowns[i], { offset: wishes[i] }];
      const below = solver.maximize([...goals, solver.atMost(unknown, wish)], unknown, wish);
      const best = below ?? solver.maximize(goals, wish, unknown);
      if (!best) continue;
      solution = best.solution;
      if (!best.isAttained) {
        const gap = best.value.minus(this.margin);
        const near = solver.equal(unknown, solver.shift(wish, below ? gap : gap.negated()));
        solution = solver.solve([...goals, near]) ?? solution;
      }
      goals.push(solver.equal(unknown, { offset: solvedValue(unknown, solution) }));
    }
    const found = solution;
    return found && unknowns.map((unknown) => solvedValue(unknown, found));
  }
}
