/**
 * Proves that some steps can be repeated for ever, by induction on the number t of turns. Each value is held between
 * two rays, a + b·t. The claim is that every cell gains in each turn what it gained in the first; a ray that a turn
 * does not bear out is given up, until the rest stand. What the remaining rays decide then holds in every turn.
 */

import type { Budget } from "../budget/budget";
import { type Relation, relationHolds } from "../expression/ast";
import { Value } from "../numbers/value";
import type { AbstractDomain } from "../semantics/branches";
import { conjunction, type Formula, negation } from "../semantics/formula";
import type { Monitor } from "./monitor";
import type { Loop, Run } from "./run";
import { controlKey, MonitorStepper, type Position } from "./steps";

interface Ray {
  readonly at: Value;
  readonly slope: Value;
}

/** ε or ⊤ in every turn; or else finite in every turn, and within such rays as are known. */
export interface Band {
  readonly infinite?: Value;
  readonly low?: Ray;
  readonly high?: Ray;
}

const UNDECIDED: Formula<"undecided"> = { op: "atom", atom: "undecided" };

const bandOf = (at: Value, slope = Value.ZERO): Band =>
  at.isFinite ? { low: { at, slope }, high: { at, slope } } : { infinite: at };
const added = (a?: Ray, b?: Ray) => a && b && { at: a.at.plus(b.at), slope: a.slope.plus(b.slope) };
const scaled = (a: Ray | undefined, by: Value) => a && { at: a.at.times(by), slope: a.slope.times(by) };
const isBelow = (a?: Ray, b?: Ray, strictly = false): boolean =>
  a !== undefined && b !== undefined && a.at.compare(b.at) <= -Number(strictly) && a.slope.compare(b.slope) <= 0;

function extremum(op: "max" | "min", a: Band, b: Band): Band {
  if (a.infinite || b.infinite) {
    const [infinite, other] = a.infinite ? [a, b] : [b, a];
    return infinite.infinite?.isTop === (op === "max") ? infinite : other;
  }
  const sign = op === "max" ? 1 : -1;
  // Either argument bounds a maximum from below, and the one that is ahead now does so best.
  const ahead = (x?: Ray, y?: Ray) =>
    x && y && sign * (x.at.compare(y.at) || x.slope.compare(y.slope)) < 0 ? y : (x ?? y);
  const around = (x?: Ray, y?: Ray) => x && y && { at: x.at[op](y.at), slope: x.slope[op](y.slope) };
  return op === "max"
    ? { low: ahead(a.low, b.low), high: around(a.high, b.high) }
    : { low: around(a.low, b.low), high: ahead(a.high, b.high) };
}

function holds(relation: Relation, a: Band, b: Band): Formula<"undecided"> {
  if (a.infinite || b.infinite)
    return relationHolds(relation, (a.infinite ?? Value.ZERO).compare(b.infinite ?? Value.ZERO));
  if (relation === "<=") return isBelow(a.high, b.low) || (isBelow(b.high, a.low, true) ? false : UNDECIDED);
  if (relation === ">=") return holds("<=", b, a);
  if (relation === "==") return conjunction([holds("<=", a, b), holds("<=", b, a)]);
  return negation(holds(relation === "<" ? ">=" : relation === ">" ? "<=" : "==", a, b));
}

const BANDS: AbstractDomain<Band, "undecided"> = {
  constant: (value) => bandOf(value),
  max: (a, b) => extremum("max", a, b),
  min: (a, b) => extremum("min", a, b),
  plus: (a, b) =>
    a.infinite || b.infinite
      ? { infinite: (a.infinite ?? Value.ZERO).plus(b.infinite ?? Value.ZERO) }
      : { low: added(a.low, b.low), high: added(a.high, b.high) },
  times: (factor) => (a) => {
    if (a.infinite || factor.sign === 0) return bandOf((a.infinite ?? Value.ZERO).times(factor));
    const [low, high] = factor.sign > 0 ? [a.low, a.high] : [a.high, a.low];
    return { low: scaled(low, factor), high: scaled(high, factor) };
  },
  isEpsilon: (a) => a.infinite === Value.EPSILON,
  isFinite: (a) => !a.infinite,
  holds,
};

/** The steps of the loop of `run`, each for all turns at once; undefined if it is not proved that they can be taken. */
export function proveLoop(
  monitor: Monitor,
  run: Run & { readonly loop: Loop },
  positions: readonly Position[],
  budget: Budget,
): Position<Band, "undecided">[] | undefined {
  const { from, drift } = run.loop;
  const [first, last] = [positions[from].state(), positions[run.steps.length].state()];
  const isAlike = (a: Value, b: Value) => (a.isFinite ? b.isFinite : a === b);
  if (controlKey(first.control) !== controlKey(last.control)) return undefined;
  if (!first.cells.every((value, cell) => isAlike(value, last.cells[cell]))) return undefined;
  const stepper = new MonitorStepper(monitor, BANDS, budget, 8);
  const gains = first.cells.map((value, cell) => last.cells[cell].minus(value));
  const promised = last.cells.map((value, cell) => bandOf(value, gains[cell]));
  const claimed = first.cells.map((value, cell) => bandOf(value, gains[cell]));
  for (;;) {
    const turn: Position<Band, "undecided">[] = [];
    let state = { control: first.control, cells: claimed as readonly Band[] };
    for (const [i, { letter, move, open }] of run.steps.slice(from).entries()) {
      const inputs = open.map((value, j) => bandOf(value, drift[i][j]));
      const taken = stepper.steps(state, letter, inputs).find((step) => step.move === move && step.when === true);
      if (!taken || stepper.inRange(inputs) !== true) return undefined;
      turn.push(taken);
      state = taken.state();
    }
    let isBorneOut = true;
    for (const [cell, { low, high }] of claimed.entries()) {
      const keepsLow = !low || isBelow(promised[cell].low, state.cells[cell].low);
      const keepsHigh = !high || isBelow(state.cells[cell].high, promised[cell].high);
      if (keepsLow && keepsHigh) continue;
      claimed[cell] = { low: keepsLow ? low : undefined, high: keepsHigh ? high : undefined };
      isBorneOut = false;
    }
    if (isBorneOut) return turn;
  }
}

const MOST_PERIODS = 3;

/**
 * Ways to close `run` into a loop: its last steps, where the letters and moves have come twice and the inputs have
 * moved evenly. Those in which every cell has moved evenly too come first.
 */
export function likelyLoops(run: Run, positions: readonly Position[], earliest: number, budget: Budget): Loop[] {
  const { steps } = run;
  const last = steps.length;
  const isEven = (a: readonly Value[], b: readonly Value[], c: readonly Value[]) =>
    a.every((value, i) => (value.isFinite ? value.plus(c[i]).equals(b[i].plus(b[i])) : value === b[i]));
  const cellsAt = (step: number) => positions[step].state().cells;
  const [settled, others]: Loop[][] = [[], []];
  for (let period = 1; 3 * period <= last - earliest && settled.length < MOST_PERIODS; period++) {
    let step = last - 1;
    for (; step >= last - period; step--) {
      const [a, b, c] = [steps[step], steps[step - period], steps[step - 2 * period]];
      budget.spend(4 + 4 * a.open.length);
      if (a.letter !== b.letter || a.move !== b.move || !isEven(a.open, b.open, c.open)) break;
    }
    if (step >= last - period) continue;
    const from = last - period;
    const isSettled = isEven(cellsAt(last), cellsAt(from), cellsAt(from - period));
    if (!isSettled && others.length >= MOST_PERIODS) continue;
    const drift = steps.slice(from).map(({ open }, i) => open.map((u, j) => u.minus(steps[from + i - period].open[j])));
    (isSettled ? settled : others).push({ from, drift });
  }
  return [...settled, ...others];
}
