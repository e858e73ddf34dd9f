/**
 * Upper bounds on the worst case that take the guards into account. A *potential* is the largest of some averages of
 * cells, each with an offset. If no step raises it by more than a rate, and the outputs stay near it, then that rate
 * bounds the worst case. The offsets start high and are lowered as far as the solver shows that they must be.
 */

import type { Budget } from "../budget/budget";
import { termsOf } from "../machine/test";
import { Value } from "../numbers/value";
import { FINITE, TOP } from "../semantics/support";
import type { Formula } from "../solver/smt/formulas";
import type { Sym } from "../solver/smt/symbols";
import { cached, range } from "../util/lists";
import { Effects } from "./effects";
import type { Average, Evidence } from "./evidence";
import { type Figure, isNarrow } from "./figure";
import type { Problem } from "./problem";
import { timesOf } from "./states/frontier";
import { SymbolicControl, type SymbolicEdge } from "./symbolic-control";
import { leavesOf, mergeOverlapping } from "./terms";

type Weights = Average["weights"];

/** An average of a potential under way. It is dropped by setting its offset to ε. */
interface Candidate {
  readonly weights: Weights;
  offset: Value;
  lowerings: number;
}

/** An offset that still falls after this many times is taken to fall for ever. */
const MOST_LOWERINGS = 12;
/** A pool starts this many times the largest weight below the other cells, where it would only creep to. */
const HEAD_START = Value.of(-1000);
const BISECTIONS = 4;
const LONGEST_DENOMINATOR = 10n ** 18n;
const HALF = Value.of(1, 2);

/** Each set of cells that comparisons tie to each other. */
function comparedCells({ system }: Problem): number[][] {
  const leaves = system.machine.parts().tests.map((test) => termsOf(test).flatMap(leavesOf));
  return mergeOverlapping(leaves.map((own) => own.flatMap(({ op, index }) => (op === "input" ? [] : [index]))));
}

/**
 * The averages to try. Machines that share the jobs are compared with each other, and stand still in some steps. Their
 * average is taken evenly, and so that the longest job of each counts alike.
 */
function averagesFor(problem: Problem, budget: Budget): Weights[] {
  const { machine, width } = problem.system;
  const { control, graph } = problem.tightest;
  const effects = new Effects(problem, budget);
  const moves = [...new Map(control.edges.map((edge) => [edge.move, edge])).values()];
  const gainsOf = (cell: number) => moves.map((move) => effects.of(move, cell).gains.get(cell) ?? Value.EPSILON);
  const longest = (cell: number) => gainsOf(cell).reduce((a, b) => a.max(b), Value.ZERO);
  const rests = (cell: number) => longest(cell).sign > 0 && gainsOf(cell).some(({ sign }) => sign === 0);
  const averages = new Map<string, Weights>();
  const add = (cells: readonly number[], share: (cell: number) => Value) => {
    const total = cells.reduce((sum, cell) => sum.plus(share(cell)), Value.ZERO);
    const weights = new Map(cells.toSorted((a, b) => a - b).map((cell) => [cell, share(cell).dividedBy(total)]));
    averages.set([...weights].join(), weights);
  };
  for (const cell of range(width + machine.controlled.length)) add([cell], () => Value.ONE);
  if (graph.hasConstants || !graph.isMaxMinPlus) add([], () => Value.ONE);
  for (const group of [...comparedCells(problem), range(machine.variables.length)]) {
    const pool = group.filter(rests);
    if (pool.length < 2) continue;
    add(pool, () => Value.ONE);
    add(pool, (cell) => Value.ONE.dividedBy(longest(cell)));
  }
  return [...averages.values()];
}

/** The search for a potential with one rate. States with the same `classOf` share their offsets. */
class OffsetSearch {
  readonly #candidates: Candidate[][];
  readonly #edges: readonly SymbolicEdge[];

  constructor(
    readonly steps: SymbolicControl,
    readonly rate: Value,
    start: readonly Average[],
    classOf: (state: number) => string,
  ) {
    const { states, lasting } = steps.control;
    const classes = new Map<string, Candidate[]>();
    this.#edges = steps.edges.filter(({ from }) => lasting[from]);
    this.#candidates = states.map(({ config }, state) => {
      const supports = config ? timesOf(config) : [];
      const isThere = ({ weights }: Average) => [...weights.keys()].every((cell) => supports[cell] === FINITE);
      const own = () => start.filter(isThere).map((average) => ({ ...average, lowerings: 0 }));
      return cached(classes, `${supports};${classOf(state)}`, own);
    });
  }

  run(): Evidence | undefined {
    for (let changed = true; changed; ) {
      changed = false;
      for (const edge of this.#edges) {
        for (const candidate of this.#candidates[edge.to]) {
          if (!this.#lower(candidate, edge)) continue;
          changed = true;
          if (candidate.offset.isEpsilon && this.#margin().isTop) return undefined;
        }
      }
    }
    const margin = this.#margin();
    const { control } = this.steps;
    const averages = this.#candidates.map((own) => own.filter(({ offset }) => offset.isFinite));
    return margin.isTop ? undefined : { control, averages, margin };
  }

  /** Lowers `candidate` just enough for the step along `edge`; false if there is no need. */
  #lower(candidate: Candidate, edge: SymbolicEdge): boolean {
    if (candidate.offset.isEpsilon) return false;
    const { solver, system } = this.steps;
    const allowed = this.rate.times(system.reward(edge.letter));
    const after = solver.shift(this.#value(candidate, edge.after), allowed.negated());
    const sources = this.#candidates[edge.from];
    const violation = [edge.condition, solver.not(solver.atMost(after, this.#largest(sources, edge.before)))];
    if (!solver.solve(violation)) return false;
    // Where it gains too much on itself, no offset changes that, and another average has to make up for it.
    const others = sources.filter((source) => source !== candidate);
    const excess = this.#supremum(violation, after, this.#largest(others, edge.before));
    candidate.offset = ++candidate.lowerings > MOST_LOWERINGS ? Value.EPSILON : candidate.offset.minus(excess);
    return true;
  }

  /** The most by which an output can be above the potential before its step. */
  #margin(): Value {
    const { ends } = this.steps.control;
    return this.#edges
      .filter(({ to }) => ends.includes(to))
      .map((edge) =>
        this.#supremum([edge.condition], edge.output, this.#largest(this.#candidates[edge.from], edge.before)),
      )
      .reduce((a, b) => a.max(b), Value.ZERO);
  }

  /** Of `a` − `b`, where `goals` hold and `a` is finite. */
  #supremum(goals: readonly Formula[], a: Sym, b: Sym): Value {
    const { solver } = this.steps;
    if (b.offset.isEpsilon) return solver.solve([...goals, solver.finite(a)]) ? Value.TOP : Value.EPSILON;
    return solver.maximize(goals, a, b)?.value ?? Value.EPSILON;
  }

  #value({ weights, offset }: Average, cells: readonly Sym[]): Sym {
    const { constant, plus, times } = this.steps.solver.symbols.domain;
    return [...weights].reduce((sum, [cell, weight]) => plus(sum, times(weight)(cells[cell])), constant(offset));
  }

  #largest(averages: readonly Average[], cells: readonly Sym[]): Sym {
    const { constant, max } = this.steps.solver.symbols.domain;
    return averages.reduce((most, average) => max(most, this.#value(average, cells)), constant(Value.EPSILON));
  }
}

/** Gives the way to prove that a rate bounds the worst case of `problem`, whatever its `covered` inputs do. */
export function potentialsOf(problem: Problem, covered: readonly number[], budget: Budget) {
  const { system } = problem;
  const { control } = problem.refine(budget);
  const isBounded = covered.every(
    (i) => system.machine.inputs[i].low.isFinite && system.machine.inputs[i].high.isFinite,
  );
  if (!isBounded || control.ends.some((state) => control.states[state].outputs?.includes(TOP))) return () => undefined;
  const steps = new SymbolicControl(system, control, covered, budget);
  const averages = averagesFor(problem, budget);
  const pooled = averages.flatMap((weights) => (weights.size > 1 ? [...weights.keys()] : []));
  const start = averages.map((weights) => {
    const isPooled = pooled.some((cell) => weights.has(cell));
    return { weights, offset: isPooled ? problem.heaviest.times(HEAD_START) : Value.ZERO };
  });
  const areAlike = new Set(steps.representative.filter((state) => control.lasting[state])).size === 1;
  // With the same offsets in all states, a circuit through several of them is seen at once.
  return (rate: Value): Evidence | undefined =>
    new OffsetSearch(steps, rate, start, () => "").run() ??
    (areAlike ? undefined : new OffsetSearch(steps, rate, start, (state) => `${steps.representative[state]}`).run());
}

/** Caps `figure` at its lower bound if a potential allows that, else at `limit`, and then by bisection. */
export function capByPotential(
  problem: Problem,
  figure: Figure,
  budget: Budget,
  { covered = [], limit }: { covered?: readonly number[]; limit?: Value },
): void {
  // A long fraction comes from a run that only tends to its rate, and would make every step of the solver dear.
  if (!figure.lower.isFinite || isNarrow(figure) || figure.lower.den > LONGEST_DENOMINATOR) return;
  const prove = potentialsOf(problem, covered, budget);
  let failed = Value.EPSILON;
  const attempt = (value: Value) => {
    if (value.compare(failed) <= 0 || value.compare(figure.upper) >= 0) return;
    if (prove(value)) figure.cap({ value, method: "potential" });
    else failed = value;
  };
  attempt(figure.lower);
  if (limit) attempt(limit);
  if (figure.upper.isTop) attempt(failed.max(failed.negated()).plus(problem.heaviest).times(Value.of(4)));
  for (let i = 0; i < BISECTIONS && !figure.isExact && figure.upper.den <= LONGEST_DENOMINATOR; i++)
    attempt(failed.plus(figure.upper).times(HALF));
}
