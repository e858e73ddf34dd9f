/** The ground that a hunt on systems has covered: the points that it can go on from. */
import type { Numbers } from "../../algebra/domain";
import { Value } from "../../algebra/value";
import type { Random } from "../../base/random";
import type { Config } from "../../machine/config";
import type { Run } from "../runs/player";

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

/** How far each cell of one side has been ahead of its outputs, and behind them. */
interface Records<T> {
  readonly ahead: (T | undefined)[];
  readonly behind: (T | undefined)[];
}

/**
 * Keeps the shortest way to each move and each pair of modes, and for each cell the points at which it was furthest
 * ahead and furthest behind. Going on from those reaches what random walks would not: the end of a long chain, or
 * a guard that waits for a gap to grow.
 */
export class Landmarks<T> {
  readonly #points: Point<T>[] = [];
  readonly #slots = new Map<object | string | number, number>();
  /** By slot: how often it has been picked. */
  readonly #picks: number[] = [];
  readonly #records: Records<T>[] = [0, 1].map(() => ({ ahead: [], behind: [] }));
  readonly #negate: (a: T) => T;

  constructor(readonly numbers: Numbers<T>) {
    this.#negate = numbers.times(Value.of(-1));
  }

  /** Of a few random points, the one that has had the fewest turns. */
  pick(random: Random): Point<T> {
    const slots = [0, 1, 2].map(() => random.below(this.#points.length));
    const slot = slots.reduce((a, b) => (this.#picks[b] < this.#picks[a] ? b : a));
    this.#picks[slot]++;
    return this.#points[slot];
  }

  note(point: Point<T>): void {
    const { run, followers } = point;
    const [follower] = followers;
    for (const key of [run.trail.move, follower?.trail.move, `${run.config.mode},${follower?.config.mode}`]) {
      const slot = key === undefined ? undefined : this.#slots.get(key);
      if (key !== undefined && (slot === undefined || point.depth < this.#points[slot].depth)) this.#keep(key, point);
    }
    const { numbers } = this;
    const origin =
      run.trail.output.find((value) => numbers.isFinite(value)) ??
      run.config.state.find((value) => numbers.isFinite(value));
    if (origin === undefined) return;
    this.#noteCells(point, 0, run.config, this.#negate(origin));
    if (follower) this.#noteCells(point, 1, follower.config, this.#negate(origin));
  }

  #noteCells(point: Point<T>, side: number, { state, support }: Config<T>, shift: T): void {
    const { numbers } = this;
    const { ahead, behind } = this.#records[side];
    for (let i = 0; i < state.length; i++) {
      if (!numbers.isFinite(state[i])) continue;
      const [cell, lead] = [support ? support[i] : i, numbers.plus(state[i], shift)];
      const [most, least] = [ahead[cell], behind[cell]];
      if (most === undefined || numbers.compare(lead, most) > 0) {
        ahead[cell] = lead;
        this.#keep(4 * cell + side, point);
      }
      if (least === undefined || numbers.compare(lead, least) < 0) {
        behind[cell] = lead;
        this.#keep(4 * cell + 2 + side, point);
      }
    }
  }

  #keep(key: object | string | number, point: Point<T>): void {
    let slot = this.#slots.get(key);
    if (slot === undefined) {
      slot = this.#picks.push(0) - 1;
      this.#slots.set(key, slot);
    }
    this.#points[slot] = point;
  }
}
