/** The ground that a search on systems has covered: the points that it can go on from. */

import { type Term, visitTerm } from "../../expression/term";
import type { Config } from "../../machine/config";
import { Evaluator } from "../../machine/evaluate";
import type { Machine } from "../../machine/machine";
import type { Numbers } from "../../maxplus/domain";
import { Value } from "../../numbers/value";
import { cached } from "../../util/lists";
import type { Random } from "../../util/random";
import type { Question } from "../question";
import type { Run } from "../runs/runner";

/** The letters and inputs so far, last first. */
export interface History {
  readonly letter: number;
  readonly inputs: readonly Value[];
  readonly before?: History;
}

/** Where one run of the smaller side has come to, with those that follow it. */
export interface Point<T> {
  readonly run: Run<T>;
  readonly followers: readonly Run<T>[];
  readonly depth: number;
  readonly history?: History;
}

type Key = object | string | number;

/** One point for each of some keys. */
class PointTable<T> {
  readonly #points: Point<T>[] = [];
  readonly #slots = new Map<Key, number>();
  /** By slot: how often it has been picked. */
  readonly #picks: number[] = [];

  get(key: Key): Point<T> | undefined {
    return this.#points[this.#slots.get(key) ?? -1];
  }

  set(key: Key, point: Point<T>): void {
    this.#points[cached(this.#slots, key, () => this.#picks.push(0) - 1)] = point;
  }

  /** Of a few random points, the one that has had the fewest turns. */
  pick(random: Random): Point<T> | undefined {
    if (this.#points.length === 0) return undefined;
    const slots = [0, 1, 2].map(() => random.below(this.#points.length));
    const slot = slots.reduce((a, b) => (this.#picks[b] < this.#picks[a] ? b : a));
    this.#picks[slot]++;
    return this.#points[slot];
  }
}

/** A comparison in some condition, with how near it has come to turning from below and from above. */
interface Threshold<T> {
  readonly gap: (config: Config<T>) => T;
  readonly nearest: { below?: T; above?: T };
}

const MOST_THRESHOLDS = 40;

/** The comparisons of `machine` that no input takes part in. A primed variable is read as it is now. */
function thresholdsOf<T>(machine: Machine, numbers: Numbers<T>): Threshold<T>[] {
  const evaluator = new Evaluator(machine, numbers);
  const gaps = (machine.automaton ? [] : machine.parts().tests).flatMap((test): Term[] =>
    test.op === "compare"
      ? [{ op: "sum", args: [test.left, { op: "scale", factor: Value.of(-1), arg: test.right }] }]
      : [],
  );
  const readsInputs = (gap: Term) => {
    let found = false;
    visitTerm(gap, ({ op }) => (found ||= op === "input"));
    return found;
  };
  return gaps
    .filter((gap) => !readsInputs(gap))
    .slice(0, MOST_THRESHOLDS)
    .map((term) => {
      const gap = evaluator.term(term);
      return { gap: ({ state }) => gap({ state, next: state, input: [] }), nearest: {} };
    });
}

/**
 * Keeps a shortest way to each move and each pair of modes, the points at which each comparison was nearest to
 * turning, and those at which each cell was furthest ahead of the outputs and furthest behind. Going on from there
 * reaches what random walks would not: the end of a long chain, or a guard that waits for a gap to grow.
 */
export class Coverage<T> {
  /** Points that were the first of their kind, or nearer to a threshold that has never been crossed. */
  readonly fresh: Point<T>[] = [];
  readonly #events = new PointTable<T>();
  readonly #extremes = new PointTable<T>();
  /** By side. */
  readonly #thresholds: Threshold<T>[][];
  /** By key of `#extremes`. */
  readonly #leads: (T | undefined)[] = [];
  readonly #negate: (a: T) => T;
  readonly #zero: T;

  constructor(
    { smaller, larger }: Question,
    readonly numbers: Numbers<T>,
    readonly random: Random,
  ) {
    this.#thresholds = [smaller, larger].map(({ machine }) => thresholdsOf(machine, numbers));
    this.#negate = numbers.times(Value.of(-1));
    this.#zero = numbers.constant(Value.ZERO);
  }

  /** Undefined only before the first `note`. */
  pick(): Point<T> | undefined {
    const { random } = this;
    return (random.chance(0.3) ? this.#extremes.pick(random) : undefined) ?? this.#events.pick(random);
  }

  note(point: Point<T>): void {
    const { numbers } = this;
    const runs = [point.run, ...point.followers.slice(0, 1)];
    const modes = runs.map(({ config }) => config.mode).join();
    const origin = [...point.run.trail.output, ...point.run.config.state].find((value) => numbers.isFinite(value));
    const news = runs.flatMap(({ config, trail }, side) => [
      this.#noteEvent(trail.move ?? modes, point),
      this.#noteThresholds(point, side, config),
      origin !== undefined && this.#noteCells(point, side, config, this.#negate(origin)),
    ]);
    if (this.#noteEvent(modes, point) || news.includes(true)) this.fresh.push(point);
  }

  #noteEvent(key: Key, point: Point<T>): boolean {
    const known = this.#events.get(key);
    if (!known || point.depth <= known.depth) this.#events.set(key, point);
    return !known;
  }

  #noteThresholds(point: Point<T>, side: number, config: Config<T>): boolean {
    const { numbers } = this;
    let approaches = false;
    for (const [i, { gap, nearest }] of this.#thresholds[side].entries()) {
      const value = gap(config);
      if (!numbers.isFinite(value)) continue;
      const sign = numbers.compare(value, this.#zero);
      const [end, distance] = sign < 0 ? (["below", this.#negate(value)] as const) : (["above", value] as const);
      const known = nearest[end];
      if (known !== undefined && numbers.compare(distance, known) >= 0) continue;
      nearest[end] = distance;
      this.#events.set(`${side} ${i} ${end}`, point);
      approaches ||= nearest.below === undefined || nearest.above === undefined;
    }
    return approaches;
  }

  /** True if a cell is finite for the first time. */
  #noteCells(point: Point<T>, side: number, { state, support }: Config<T>, shift: T): boolean {
    const { numbers } = this;
    let isNew = false;
    for (let i = 0; i < state.length; i++) {
      if (!numbers.isFinite(state[i])) continue;
      const [first, lead] = [4 * (support ? support[i] : i) + 2 * side, numbers.plus(state[i], shift)];
      for (let key = first, sign = 1; sign >= -1; key++, sign -= 2) {
        const record = this.#leads[key];
        if (record !== undefined && sign * numbers.compare(lead, record) <= 0) continue;
        isNew ||= record === undefined;
        this.#leads[key] = lead;
        this.#extremes.set(key, point);
      }
    }
    return isNew;
  }
}
