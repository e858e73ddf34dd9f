/**
 * One matrix and any start. Each cell after k steps is a max-plus linear form in the start, a row of the k-th power.
 * The powers of an irreducible matrix repeat up to a shift, so all runs have one loop, and a formula on them is a
 * condition on the start alone, which the solver decides.
 */

import type { Budget } from "../../budget/budget";
import type { Relation } from "../../expression/ast";
import { vectorKey } from "../../machine/config";
import { asLinear } from "../../machine/linear";
import { constantsIn, type Numbers } from "../../maxplus/domain";
import { exactly } from "../../maxplus/doubles";
import { Value } from "../../numbers/value";
import type { AbstractDomain } from "../../semantics/branches";
import { type Formula as Condition, conjunction, negation } from "../../semantics/formula";
import type { Formula } from "../../solver/smt/formulas";
import type { Solution } from "../../solver/smt/satisfy";
import { type Sym, solvedValue } from "../../solver/smt/symbols";
import { type Ending, firstStepWhere, type Ltl, type StepCondition, truthOn } from "../logic/ltl";
import type { Problem } from "../problem";
import type { RunStep } from "../run";
import { controlKey, MonitorStepper, type Position } from "../steps";
import { SolverStepper } from "../symbolic";
import type { Search } from "./search";

/** The maximum over the free variables, and last the number 0, of each plus its weight; or any other expression. */
type Form<N> =
  { readonly weights: N[]; readonly isConstant?: boolean } | { readonly weights?: undefined; readonly sym: Sym };

function formsOver<N>(numbers: Numbers<N>, bases: readonly Sym[], { domain, solver }: SolverStepper) {
  const epsilon = numbers.constant(Value.EPSILON);
  const last = bases.length - 1;
  const single = (at: number, weight: N) => bases.map((_, i) => (i === at ? weight : epsilon));
  const maxOf = (weights: readonly N[], keep: (i: number) => boolean) => {
    const terms = weights.flatMap((weight, i) =>
      numbers.isEpsilon(weight) || !keep(i) ? [] : [solver.shift(bases[i], numbers.toValue(weight))],
    );
    return solver.symbols.extremum("max", terms);
  };
  const symOf = (a: Form<N>): Sym => (a.weights ? maxOf(a.weights, () => true) : a.sym);
  const plus = (a: Form<N>, b: Form<N>): Form<N> => {
    if (!a.weights || !b.weights || !(a.isConstant || b.isConstant)) return { sym: domain.plus(symOf(a), symOf(b)) };
    const [form, by] = b.isConstant ? [a, b.weights[last]] : [b, a.weights[last]];
    return { weights: form.weights.map((weight) => numbers.plus(weight, by)), isConstant: form.isConstant };
  };
  const max = (a: Form<N>, b: Form<N>): Form<N> =>
    a.weights && b.weights
      ? { weights: a.weights.map((weight, i) => numbers.max(weight, b.weights[i])) }
      : { sym: domain.max(symOf(a), symOf(b)) };
  const holds = (relation: Relation, a: Form<N>, b: Form<N>): Condition<Formula> => {
    if (!a.weights || !b.weights) return domain.holds(relation, symOf(a), symOf(b));
    if (relation === ">=") return holds("<=", b, a);
    if (relation === "==") return conjunction([holds("<=", a, b), holds("<=", b, a)]);
    if (relation !== "<=") return negation(holds(relation === "<" ? ">=" : relation === ">" ? "<=" : "==", a, b));
    // A variable matters only on the side where it weighs more.
    const isAhead = (i: number) => numbers.compare(a.weights[i], b.weights[i]) > 0;
    return domain.holds(
      relation,
      maxOf(a.weights, isAhead),
      maxOf(b.weights, (i) => !isAhead(i)),
    );
  };
  const forms: AbstractDomain<Form<N>, Formula> = {
    constant: (value) =>
      value.isTop
        ? { sym: domain.constant(value) }
        : { weights: single(last, numbers.constant(value)), isConstant: true },
    max,
    min: (a, b) => ({ sym: domain.min(symOf(a), symOf(b)) }),
    plus,
    times: (factor) => (a) => ({ sym: domain.times(factor)(symOf(a)) }),
    isFinite: (a) => (a.weights ? a.weights.some((weight) => !numbers.isEpsilon(weight)) : domain.isFinite(a.sym)),
    holds,
    product: ({ from, to, weight }) => {
      const factors = constantsIn(numbers, weight);
      return (x, into) => {
        solver.budget.spend((from.length * bases.length) >> 2);
        const rows: N[][] = [];
        for (let arc = 0; arc < from.length; arc++) {
          const [source, target, factor] = [x[from[arc]].weights, into[to[arc]].weights, factors[arc]];
          if (!source || !target || !numbers.isFinite(factor)) {
            into[to[arc]] = max(into[to[arc]], plus(x[from[arc]], forms.constant(weight.at(arc))));
            continue;
          }
          if (rows[to[arc]] !== target) {
            rows[to[arc]] = target.slice();
            into[to[arc]] = { weights: rows[to[arc]] };
          }
          const row = rows[to[arc]];
          for (let i = 0; i <= last; i++) row[i] = numbers.max(row[i], numbers.plus(source[i], factor));
        }
      };
    },
  };
  return { forms, free: bases.slice(0, last).map((_, i) => ({ weights: single(i, numbers.constant(Value.ZERO)) })) };
}

/** The steps 0 to `transient` + `period` of all runs from one start, after which the last `period` of them repeat. */
interface Orbit {
  readonly transient: number;
  readonly shift: Value;
  readonly steps: readonly RunStep[];
  /** When the start is one of its set. */
  readonly where: Formula;
  holds(condition: StepCondition, step: number): Formula;
}

/** Undefined if the runs do not all take the same moves, with linear dynamics. */
function orbitOf(search: Search, start: number, unknowns: readonly Sym[], symbolic: SolverStepper): Orbit | undefined {
  const { monitor, budget } = symbolic;
  const times = search.times(budget).cells;
  return exactly(<N>(numbers: Numbers<N>) => {
    const { forms, free } = formsOver(numbers, [...unknowns, { offset: Value.ZERO }], symbolic);
    const stepper = new MonitorStepper(monitor, forms, budget);
    const positions: Position<Form<N>, Formula>[] = [stepper.start(start, free)];
    const seen = new Map<string, readonly [step: number, latest: N]>();
    for (let step = 0; ; step++) {
      const state = positions[step].state();
      const rows = state.cells.flatMap(({ weights }) => (weights ? [weights] : []));
      if (rows.length < state.cells.length) return undefined;
      const finite = rows.find((row, cell) => times[cell] && row.some((weight) => numbers.isFinite(weight)));
      const latest = finite?.reduce((a, b) => numbers.max(a, b)) ?? numbers.constant(Value.ZERO);
      const back = numbers.times(Value.of(-1))(latest);
      const keys = rows.map((row, cell) => vectorKey(times[cell] ? row.map((each) => numbers.plus(each, back)) : row));
      const key = `${controlKey(state.control)};${keys.join(";")}`;
      const earlier = seen.get(key);
      if (earlier) {
        return {
          transient: earlier[0],
          shift: numbers.toValue(latest).minus(numbers.toValue(earlier[1])),
          steps: positions.slice(1).map(({ move }) => ({ letter: 0, move: move as RunStep["move"], open: [] })),
          where: symbolic.formula(positions[0].when),
          // The atoms are read here and now, where a number that outgrows the doubles starts all over.
          holds: tabulated(positions, symbolic),
        };
      }
      budget.hold(seen.set(key, [step, latest]).size);
      budget.spend(key.length);
      const next = stepper.steps(state, 0, []);
      if (next.length !== 1 || next[0].when !== true) return undefined;
      positions.push(next[0]);
    }
  });
}

function tabulated<T>(positions: readonly Position<T, Formula>[], symbolic: SolverStepper): Orbit["holds"] {
  for (const position of positions)
    for (const atom of symbolic.monitor.atoms.keys()) position.holds({ op: "atom", atom });
  return (condition, step) => symbolic.formula(positions[step].holds(condition));
}

export function isOneMatrix({ monitor }: Problem): boolean {
  const { machine, open } = monitor;
  if (open.length > 0 || machine.letters.length !== 1 || machine.automaton) return false;
  return machine.starts.some(({ free }) => free.length > 0) && machine.parts().updates.every((fn) => asLinear(fn));
}

/** After this many turns of a loop, a formula has seen all that it will. */
const turnsFor = (formula: Ltl): number =>
  formula.op === "now"
    ? 0
    : "args" in formula
      ? Math.max(...formula.args.map(turnsFor))
      : "arg" in formula
        ? formula.steps + turnsFor(formula.arg)
        : 1 + Math.max(turnsFor(formula.left), turnsFor(formula.right));

/** Decides the problem if the powers repeat. */
export function searchPowers(search: Search, budget: Budget): true {
  const { monitor, goal, assumed } = search.problem;
  const symbolic = new SolverStepper(monitor, budget);
  const { solver } = symbolic;
  const unknowns = monitor.machine.starts.map(({ free }) => symbolic.unknowns(free));
  const orbits: Orbit[] = [];
  for (const [start, free] of unknowns.entries()) {
    const orbit = orbitOf(search, start, free, symbolic);
    if (!orbit) return true;
    orbits.push(orbit);
  }
  let [safeUpTo, isFound] = [Infinity, false];
  for (const [start, { transient, steps, where, holds }] of orbits.entries()) {
    const period = steps.length - transient;
    const truth = (formula: Ltl, ending: Ending, last = steps.length) =>
      truthOn(formula, last, ending, solver, (condition, step) =>
        holds(condition, step <= steps.length ? step : transient + 1 + ((step - transient - 1) % period)),
      );
    const counts = solver.all([where, truth(assumed, transient + 1)]);
    const offer = (solution: Solution) => {
      const free = unknowns[start].map((unknown) => solvedValue(unknown, solution));
      const loop = { from: transient, drift: steps.slice(transient).map(() => []) };
      if (!search.offer({ start, free, steps, loop }, "powers", budget))
        throw new Error("a solved run does not replay");
      isFound = true;
    };
    const any = solver.solve([counts, truth(goal, transient + 1)]);
    if (!any) continue;
    offer(any);
    const reachedBy = (step: number) => solver.solve([counts, truth(goal, "strong", step)]);
    const known = search.witness?.run;
    const last = known && !known.loop ? known.steps.length : steps.length + turnsFor(goal) * period;
    if (!reachedBy(last)) continue;
    const first = firstStepWhere(0, last, (step) => reachedBy(step) !== undefined);
    offer(reachedBy(first) as Solution);
    safeUpTo = Math.min(safeUpTo, first - 1);
  }
  if (safeUpTo < Infinity) search.clear(safeUpTo);
  if (!isFound) search.proof = { method: "powers" };
  return true;
}
