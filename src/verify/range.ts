/**
 * The least and the greatest value of an expression. Each is held between a value that some run takes and a proved
 * bound, and the gap is narrowed by asking whether a run goes past a value in it.
 */

import type { Budget } from "../budget/budget";
import { Scheduler } from "../budget/scheduler";
import { type Expr, literal, type Relation, type Temporal, TRUE } from "../expression/ast";
import type { Term } from "../expression/term";
import { firstStepOf } from "../model/requirements";
import { Value } from "../numbers/value";
import { cached } from "../util/lists";
import { asDifference, MIRRORED } from "./logic/differences";
import { likelyLoops, proveLoop } from "./loop";
import type { Monitor } from "./monitor";
import { Portfolio } from "./portfolio";
import { type Problem, problemOf, type Setting } from "./problem";
import type { Method } from "./proof";
import { holdsOn, type Run, replay, runUpTo } from "./run";
import type { Walk } from "./search/run-builder";
import { saturatedRuns } from "./search/saturated";
import type { Witness } from "./search/search";
import { Unrolling } from "./search/unrolling";
import { SolverStepper } from "./symbolic";
import { backwardLevel } from "./zones/backward";
import { boundBackwards, boundByZones } from "./zones/bound";
import { isSmall, type Level, LOCATIONS_ONLY, levelsOf } from "./zones/levels";
import { hasAges } from "./zones/responses";

const ZONE_SHARES = [3e7, 3e8];
const SHARE_TO_IMPROVE = 3e6;
const SHARES = { saturated: 3e7, backward: 1e8 };
/** A run at full load has up to this many steps for each cell: first a few, which may show that there is no bound. */
const STEPS_TO_FILL = [0.5, 20];
const ROUNDS = { exact: 4, probe: 2, glance: 1 };
const MOST_PROBES = 80;
const FIRST_CLIMBS = 4;
/** Of more bounded inputs than this, a run keeps the values that it has when it is improved. */
const MOST_VARIED = 8;
const LONGEST_VARIED = 60;

const floorOf = ({ num, den }: Value) => Value.of(num / den - (num % den < 0n ? 1n : 0n));

/** A number with few digits that is strictly between two finite ones, and near their middle. */
function between(low: Value, high: Value): Value {
  const middle = low.plus(high).dividedBy(Value.of(2));
  for (let unit = Value.ONE; ; unit = unit.times(Value.of(10))) {
    const below = floorOf(middle.times(unit));
    const inside = [below, below.plus(Value.ONE)].map((each) => each.dividedBy(unit));
    const found = inside.find((each) => each.compare(low) > 0 && each.compare(high) < 0);
    if (found) return found;
  }
}

/** The supremum of `sign` times an expression. */
export class Supremum {
  /** Some run gets this far, or arbitrarily near; and none gets past `bound`. */
  reached = Value.EPSILON;
  bound = Value.TOP;
  reachedBy: Method | undefined;
  boundBy: Method | undefined;
  readonly #first: number;

  constructor(
    readonly setting: Setting,
    readonly expr: Expr,
    readonly sign: Value,
    readonly budget: Budget,
  ) {
    this.#first = firstStepOf(this.#comparison(">", Value.ZERO), setting.machine.model);
  }

  get isExact(): boolean {
    if (this.reached.compare(this.bound) > 0) throw new Error("a run goes past a bound that was proved");
    return this.reached.equals(this.bound);
  }

  /** It pauses after each piece of work. */
  *narrow(): Generator<void> {
    const { budget } = this;
    const any = this.#problem(TRUE);
    const termIn = this.#termIn(any.monitor);
    const [first, ...finer] = levelsOf(any.monitor);
    const cheap = hasAges(any, first) ? [first, first] : [first];
    for (const [i, level] of [...cheap, ...finer].entries()) {
      const work = (share: Budget) => boundByZones(any, termIn, this.sign, level, share, i > 0 && level === first);
      const bound = new Scheduler(budget).attempt(
        ZONE_SHARES[i === 0 || (isSmall(any.monitor) && level === first) ? 0 : 1],
        work,
      );
      if (bound && bound.compare(this.bound) < 0) {
        [this.bound, this.boundBy] = [bound, level.method];
        if (bound.isFinite && !this.isExact)
          yield* this.#ask(">=", bound, i < cheap.length ? ROUNDS.probe : ROUNDS.glance);
      }
      if (i === cheap.length - 1) yield* this.#atFullLoad(any);
      if (this.isExact) return;
      yield;
    }
    if (isSmall(any.monitor)) this.#searchBackwards(any, LOCATIONS_ONLY);
    yield;
    this.#searchBackwards(any, backwardLevel(any.monitor));
    if (this.bound.isFinite && !this.isExact) yield* this.#ask(">=", this.bound, ROUNDS.probe);
    let [floor, asked] = [this.reached, Value.TOP];
    for (let probe = 0; probe < MOST_PROBES && !this.isExact && budget.secondsLeft > 0; probe++) {
      const before = this.reached;
      if (!asked.equals(before)) yield* this.#ask(">", before, ROUNDS.probe);
      asked = before;
      // A few better runs often reach the supremum, which saves the proofs of looser bounds.
      if (probe < FIRST_CLIMBS && this.reached !== before) continue;
      if (this.bound.isTop && !this.isExact) yield* this.#gallop(16);
      floor = floor.max(this.reached);
      if (this.isExact || !floor.isFinite || !this.bound.isFinite) {
        if (this.reached === before || probe > 2 * FIRST_CLIMBS) break;
        continue;
      }
      const target = between(floor, this.bound);
      const isDecided = yield* this.#ask(">", target, ROUNDS.probe);
      if (this.bound === target) yield* this.#ask(">=", target, ROUNDS.probe);
      // Where a value is not settled, only those nearer to the bound are worth asking about.
      if (!isDecided && floor !== this.reached) break;
      if (!isDecided) floor = target;
    }
    for (let tries = 0; tries < 3 && !this.isExact; tries++)
      if (!(yield* this.#ask(">", this.reached, ROUNDS.exact))) return;
  }

  /** Takes the values of runs at full load, and for a large model the bound that is cheap to prove next to them. */
  *#atFullLoad(any: Problem): Generator<void> {
    for (const steps of STEPS_TO_FILL) this.#saturate(any, steps);
    if (isSmall(any.monitor)) return;
    const { bound } = this;
    this.#searchBackwards(any, LOCATIONS_ONLY);
    if (this.bound.isTop) yield* this.#gallop(6);
    else if (this.bound !== bound && !this.isExact) yield* this.#ask(">=", this.bound, ROUNDS.probe);
  }

  /** Asks about ever larger values, until one is a bound or the expression is seen to have none. */
  *#gallop(count: number): Generator<void> {
    let stride = Value.of(4);
    for (let i = 0; i < count && this.bound.isTop && !this.isExact; i++, stride = stride.times(Value.of(4))) {
      const target = this.reached.isFinite ? floorOf(this.reached).plus(stride) : this.reached;
      if (!(yield* this.#ask(">", target, ROUNDS.probe))) return;
    }
  }

  /** Whether it is settled if some run has a value in this `relation` to `value`. */
  *#ask(relation: ">" | ">=", value: Value, rounds: number): Generator<void, boolean> {
    const portfolio = new Portfolio(this.#problem(this.#comparison(relation, value)));
    for (let round = 0; round < rounds && !portfolio.isOver; round++) {
      portfolio.rounds(this.budget, 1);
      yield;
    }
    const { proof, witness, problem } = portfolio.search;
    if (proof && value.compare(this.bound) < 0) [this.bound, this.boundBy] = [value, proof.method];
    if (!witness) return proof !== undefined;
    this.#improve(problem, witness);
    return true;
  }

  #raise(reached: Value | undefined, method: Method): void {
    if (reached && reached.compare(this.reached) > 0) [this.reached, this.reachedBy] = [reached, method];
  }

  /** Takes the value at the end of a run, and those of runs like it. */
  #improve(problem: Problem, { run, method }: Witness): void {
    const raise = (reached: Value | undefined) => this.#raise(reached, method);
    const scheduler = new Scheduler(this.budget);
    const termIn = this.#termIn(problem.monitor);
    const last = scheduler.attempt(Infinity, (share) => replay(problem.monitor, run, share).at(-1));
    raise(last?.value(termIn(last.mode)).times(this.sign));
    if (!this.isExact && this.bound.isTop)
      raise(scheduler.attempt(10 * SHARE_TO_IMPROVE, (share) => this.#pumped(problem, run, share)));
    if (!this.isExact) raise(scheduler.attempt(SHARE_TO_IMPROVE, (share) => this.#varied(problem, run, share)));
  }

  /** `walk` up to its greatest value, if that is a new one and the walk is known to count. */
  #record({ monitor, assumed, setting }: Problem, walk: Walk, method: Method): Run | undefined {
    if (!setting.isExtensible || !holdsOn(assumed, walk.positions, "weak")) return undefined;
    const termIn = this.#termIn(monitor);
    let last: number | undefined;
    for (const [step, { mode, value }] of walk.positions.entries()) {
      const before = this.reached;
      if (step >= this.#first) this.#raise(value(termIn(mode)).times(this.sign), method);
      if (this.reached !== before) last = step;
    }
    return last === undefined ? undefined : runUpTo(walk, last);
  }

  #saturate(any: Problem, stepsPerCell: number): void {
    if (!this.setting.isExtensible || this.isExact) return;
    const length = this.#first + stepsPerCell * any.monitor.width;
    let run: Run | undefined;
    new Scheduler(this.budget).attempt(SHARES.saturated, (share) => {
      for (const walk of saturatedRuns(any, length, share)) run = this.#record(any, walk, "simulation") ?? run;
    });
    if (run) this.#improve(any, { run, method: "simulation" });
  }

  #searchBackwards(any: Problem, level: Level | undefined): void {
    if (!level || this.isExact) return;
    const see = (walk: Walk) => this.#record(any, walk, "paths") !== undefined && this.isExact;
    const limit = (bound: Value) => {
      if (bound.compare(this.bound) < 0) [this.bound, this.boundBy] = [bound, "paths"];
    };
    const estimate = { reached: this.reached, see, limit };
    const work = (share: Budget) => boundBackwards(any, this.#termIn(any.monitor), this.sign, level, share, estimate);
    new Scheduler(this.budget).attempt(SHARES.backward, work);
  }

  /** ⊤ if some steps of `run` can be repeated for ever, with the value growing each time. */
  #pumped({ monitor, assumed }: Problem, run: Run, budget: Budget): Value | undefined {
    const positions = replay(monitor, run, budget);
    const termIn = this.#termIn(monitor);
    const { length } = run.steps;
    for (const last of new Set([length, length - 1, length - 2, (3 * length) >> 2, length >> 1])) {
      const part = runUpTo(run, Math.max(last, 0));
      for (const loop of likelyLoops(part, positions, this.#first, budget)) {
        const turn = proveLoop(monitor, { ...part, loop }, positions, budget) ?? [];
        const bands = turn.map((step) => step.value(termIn(step.mode)));
        const grows = bands.some((band) => band[this.sign.sign > 0 ? "low" : "high"]?.slope.sign === this.sign.sign);
        if (grows && holdsOn(assumed, [...positions.slice(0, loop.from + 1), ...turn], loop.from + 1)) return Value.TOP;
      }
    }
    return undefined;
  }

  /** The supremum at the last step, over the runs with the same moves as `run`. */
  #varied({ monitor, assumed, setting }: Problem, run: Run, budget: Budget): Value | undefined {
    const last = run.steps.length;
    if (!setting.isExtensible || last > LONGEST_VARIED || monitor.open.length + run.free.length === 0) return undefined;
    const symbolic = new SolverStepper(monitor, budget);
    const { solver } = symbolic;
    const isBounded = monitor.open.map((at) => monitor.rangeOf(at).low.isFinite && monitor.rangeOf(at).high.isFinite);
    const isKept = isBounded.filter(Boolean).length > MOST_VARIED ? isBounded : [];
    const unrolling = new Unrolling(symbolic).start(run.start);
    for (const step of run.steps) {
      unrolling.extend(
        step,
        step.open.map((offset, i) => (isKept[i] ? { offset } : solver.symbols.unknown())),
      );
    }
    const term = this.#termIn(monitor)(run.steps.at(-1)?.move.to ?? monitor.machine.starts[run.start].mode);
    const sides = asDifference(term)?.map((side) => unrolling.valueAt(last, (position) => position.value(side)));
    const [a, b] = sides ?? [unrolling.valueAt(last, (position) => position.value(term)), { offset: Value.ZERO }];
    const goals = [unrolling.possible(last), unrolling.truth(assumed, last, "weak")];
    return (this.sign.sign > 0 ? solver.maximize(goals, a, b) : solver.maximize(goals, b, a))?.value;
  }

  #comparison(relation: Relation, value: Value): Temporal {
    const right = literal(value.times(this.sign));
    return { op: "compare", relation: this.sign.sign > 0 ? relation : MIRRORED[relation], left: this.expr, right };
  }

  #problem(condition: Temporal): Problem {
    return problemOf(this.setting, (monitor) => {
      // The monitor needs the cells that the expression reads, and the zones take their references from its atoms.
      for (const mode of monitor.machine.modes.keys()) monitor.term(this.expr, mode);
      if (condition === TRUE) monitor.formula(this.#comparison(">", Value.ZERO), 0);
      return monitor.formula({ op: "eventually", arg: condition }, this.#first);
    });
  }

  #termIn(monitor: Monitor): (mode: number) => Term {
    const terms = new Map<number, Term>();
    return (mode) => cached(terms, mode, () => monitor.term(this.expr, mode));
  }
}
