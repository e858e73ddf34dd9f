import { type Budget, BudgetExceeded } from "../budget/budget";
import { comparesNumbers } from "../machine/classify";
import { Value } from "../numbers/value";
import type { Repetition } from "./repetition";
import type { Subject } from "./subject";
import { controlByModes, controlBySupports } from "./timing/control";
import { Timing } from "./timing/timing";
import { allWords, repeating, type Turn, type Words, wordsOf } from "./words";

/** The shares of work for a first and a second pass over the methods of one figure, at an effort of 1. */
const PASSES = [40_000, 400_000];

/** Lends shares of one budget to methods that may never end, so that none of them starves the others. */
export class Effort {
  /** The limit that the user set and a method met, if any. */
  stopped: BudgetExceeded | undefined;

  constructor(
    readonly budget: Budget,
    readonly factor: number,
  ) {}

  /** The share of each method in each pass. */
  get passes(): number[] {
    return PASSES.map((work) => work * this.factor);
  }

  /** The share of a method that is tried only once. */
  get share(): number {
    return 4 * PASSES[PASSES.length - 1] * this.factor;
  }

  /** The share of a search of all states, where they seem to be finitely many. */
  get largeShare(): number {
    return 8 * this.share;
  }

  /** The result of `method`; undefined if it ran out of `work` or met a limit. */
  attempt<T>(work: number, method: (budget: Budget) => T): T | undefined {
    if (this.stopped?.resource === "timeout") return undefined;
    try {
      return method(this.budget.share(work));
    } catch (error) {
      if (!(error instanceof BudgetExceeded)) throw error;
      if (error.resource !== "share") this.stopped = error;
      return undefined;
    }
  }
}

/** What the methods have learnt about a subject on all words, or on one `cycle` repeated. */
export class Study {
  readonly words: Words;
  /** By modes, and so always at hand. */
  readonly timing: Timing;
  /** By supports, once `refine` has succeeded. */
  refined: Timing | undefined;
  /** The long run of `cycle`, once it has been found. */
  repetition: Repetition | undefined;
  /** Turns a rate of `timing` or `refined` into a cycle time. */
  readonly cycleTime: (rate: Value) => Value;
  #heaviest: Value | undefined;

  constructor(
    readonly subject: Subject,
    readonly effort: Effort,
    readonly cycle?: readonly Turn[],
  ) {
    const { budget } = effort;
    this.words = cycle ? wordsOf(repeating(cycle)) : allWords(subject.machine.letters.length);
    this.cycleTime = cycle ? subject.perReward(cycle) : (rate) => rate;
    this.timing = new Timing(subject, controlByModes(subject, this.words, budget), this.#unit, budget);
  }

  refine(budget: Budget): Timing {
    this.refined ??= new Timing(this.subject, controlBySupports(this.subject, this.words, budget), this.#unit, budget);
    return this.refined;
  }

  /** The sharpest timing so far. */
  get sharpest(): Timing {
    return this.refined ?? this.timing;
  }

  /** Whether earlier times never make later ones: the dynamics are max-min-plus, and no condition compares numbers. */
  get isMonotone(): boolean {
    return this.sharpest.graph.faithful && !comparesNumbers(this.subject.machine);
  }

  /** The largest magnitude of a weight in the dynamics, or 1 if they are all 0. */
  get heaviest(): Value {
    if (!this.#heaviest) {
      const weights = this.sharpest.graph.weight.toArray();
      const most = weights.reduce((sofar, weight) => sofar.max(weight).max(weight.negated()), Value.ZERO);
      this.#heaviest = most.sign > 0 ? most : Value.ONE;
    }
    return this.#heaviest;
  }

  /** More than one step of faithful dynamics, with its outputs, can add to a time or take from it. */
  get reach(): Value {
    return this.heaviest.times(Value.of(this.sharpest.graph.nodes + 1));
  }

  get #unit(): "step" | "reward" {
    return this.cycle ? "step" : "reward";
  }
}
