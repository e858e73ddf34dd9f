import type { Budget } from "../budget/budget";
import { Scheduler } from "../budget/scheduler";
import { constantsOf } from "../expression/term";
import { comparesNumbers } from "../machine/classify";
import { termsOf } from "../machine/test";
import { Value } from "../numbers/value";
import type { ClosedSystem } from "./closed-system";
import type { Regime } from "./figure";
import { largestMagnitude } from "./terms";
import { controlByModes, controlBySupports } from "./timing/control";
import { Timing } from "./timing/timing";
import { type Action, allWords, repeating, type Words, wordsOf } from "./words";

/** The shares of work for a first and a second pass over the methods of one figure, at an effort of 1. */
const PASSES = [40_000, 400_000];

/** The shares of work that the methods get, times the user's `factor`. */
export class Effort extends Scheduler {
  constructor(
    budget: Budget,
    readonly factor: number,
  ) {
    super(budget);
  }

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
}

/** What the methods have learnt about a system on all words, or on one `cycle` repeated. */
export class Problem {
  readonly words: Words;
  /** By modes, and so always at hand. */
  readonly timing: Timing;
  /** By supports, once `refine` has succeeded. */
  refined: Timing | undefined;
  /** The long run of `cycle`, once it has been found. */
  regime: Regime | undefined;
  /** Turns a rate of `timing` or `refined` into a cycle time. */
  readonly cycleTime: (rate: Value) => Value;
  #heaviest: Value | undefined;

  constructor(
    readonly system: ClosedSystem,
    readonly effort: Effort,
    readonly cycle?: readonly Action[],
  ) {
    const { budget } = effort;
    this.words = cycle ? wordsOf(repeating(cycle)) : allWords(system.machine.letters.length);
    this.cycleTime = cycle ? system.perReward(cycle) : (rate) => rate;
    this.timing = new Timing(system, controlByModes(system, this.words, budget), this.#unit, budget);
  }

  refine(budget: Budget): Timing {
    this.refined ??= new Timing(this.system, controlBySupports(this.system, this.words, budget), this.#unit, budget);
    return this.refined;
  }

  /** The tightest timing so far. */
  get tightest(): Timing {
    return this.refined ?? this.timing;
  }

  /** Whether earlier times never make later ones: the dynamics are max-min-plus, and no condition compares numbers. */
  get isMonotone(): boolean {
    return this.tightest.graph.isMaxMinPlus && !comparesNumbers(this.system.machine);
  }

  /** The largest magnitude of a weight in the dynamics, or 1 if they are all 0. */
  get heaviest(): Value {
    if (!this.#heaviest) {
      const most = largestMagnitude(this.tightest.graph.weight.toArray());
      this.#heaviest = most.sign > 0 ? most : Value.ONE;
    }
    return this.#heaviest;
  }

  /** The largest magnitude of a weight, or of a constant in a comparison. */
  get largestConstant(): Value {
    return largestMagnitude([this.heaviest, ...constantsOf(this.system.machine.parts().tests.flatMap(termsOf))]);
  }

  /** More than one step of max-min-plus dynamics, with its outputs, can add to a time or take from it. */
  get reach(): Value {
    return this.heaviest.times(Value.of(this.tightest.graph.nodes + 1));
  }

  get #unit(): "step" | "reward" {
    return this.cycle ? "step" : "reward";
  }
}
