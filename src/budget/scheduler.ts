/** Shares one budget among methods that may never end, so that none of them starves the others. */

import { LimitError } from "../util/errors";
import { type Budget, BudgetExceeded } from "./budget";

/** A method that starts again, or goes on, with each share of work. */
export interface Task {
  /** How many shares of each round it has; by default 1. */
  readonly portion?: number;
  /** True once more work would not help. It may throw at a limit, and keeps what it has proved by then. */
  run(budget: Budget): unknown;
}

/** `first`, three times that, and so on. A task that needs W units then has them after O(W) units of each other one. */
export function* growingShares(first: number): Generator<number> {
  for (let share = first; ; share *= 3) yield share;
}

const isResource = (error: unknown, resource: BudgetExceeded["resource"]): boolean =>
  error instanceof BudgetExceeded && error.resource === resource;

/** It throws nothing at a limit: the caller reports what it knows, and `stopped` says why that is all. */
export class Scheduler {
  /** The time-out, or else the first limit other than its share that a method met. */
  stopped: LimitError | undefined;

  constructor(readonly budget: Budget) {}

  get isOutOfTime(): boolean {
    return isResource(this.stopped, "timeout");
  }

  /** The result of `method`; undefined if it ran out of `work` or met a limit. */
  attempt<T>(work: number, method: (budget: Budget) => T): T | undefined {
    return this.#attempt(work, method).result;
  }

  /**
   * Gives each task in turn its portion of each of `shares`, until `isDone` or the time is up. A task drops out when
   * it returns true, or meets a limit that no larger share would lift.
   */
  rounds(tasks: readonly Task[], shares: Iterable<number>, isDone: () => boolean = () => false): void {
    const open = new Set(tasks);
    for (const share of shares) {
      if (open.size === 0) return;
      for (const task of open) {
        if (this.isOutOfTime || isDone()) return;
        const { result, isAtLimit } = this.#attempt(share * (task.portion ?? 1), (budget) => task.run(budget));
        if (result === true || isAtLimit) open.delete(task);
      }
    }
  }

  #attempt<T>(work: number, method: (budget: Budget) => T): { result?: T; isAtLimit?: boolean } {
    if (this.isOutOfTime) return {};
    try {
      return { result: method(this.budget.share(work)) };
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      if (isResource(error, "share")) return {};
      if (!this.stopped || isResource(error, "timeout")) this.stopped = error;
      return { isAtLimit: true };
    }
  }
}

/** Within one method: divides its work among short episodes in fixed proportions, however much each costs. */
export class Proportions<Kind extends string> {
  /** By kind of episode: its work so far, over its proportion. */
  readonly #used: Map<Kind, number>;

  constructor(readonly proportions: Readonly<Record<Kind, number>>) {
    const kinds = (Object.keys(proportions) as Kind[]).filter((kind) => proportions[kind] > 0);
    this.#used = new Map(kinds.map((kind) => [kind, 0]));
  }

  /** Runs an episode of the kind that is furthest behind. */
  next<Result>(budget: Budget, episode: (kind: Kind) => Result): Result {
    const [kind, used] = [...this.#used].reduce((a, b) => (b[1] < a[1] ? b : a));
    const before = budget.spent;
    const result = episode(kind);
    budget.spend();
    this.#used.set(kind, used + (budget.spent - before) / this.proportions[kind]);
    return result;
  }
}
