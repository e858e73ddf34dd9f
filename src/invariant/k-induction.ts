/**
 * Proves that no step of a system is unsafe, by k-induction (Sheeran, Singh and Stålmarck, 2000) strengthened with
 * equalities and linear bounds. Those are guessed from runs; each state that the solver offers against the induction
 * is either ruled out by one more of them, or makes them give way.
 */

import { Budget } from "../budget/budget";
import type { Value } from "../numbers/value";
import { cached, range } from "../util/lists";
import { Guesses, type LocationInvariant, type Repertoire } from "./location-guesses";
import { Obligations, type State, type TransitionSystem } from "./obligations";

export type { State, SymbolicSteps, TransitionSystem } from "./obligations";

/**
 * The first `depth` steps are safe and end in the invariants. And after any `depth` states in a row that are in the
 * invariants, with safe steps between them, each step is safe and ends in them too. No step ends in another location.
 */
export interface InductionProof {
  readonly depth: number;
  readonly invariants: ReadonlyMap<number, LocationInvariant>;
}

const RUNS = { short: { count: 24, steps: 8 }, long: { count: 3, steps: 80 } };
/** A bound that gives way after this many steps of a run probably only grows. */
const SETTLING_STEPS = 30;
const STEPS_FROM_NEW_STATE = 6;
const MOST_REFINEMENTS = 400;
const MOST_LOCATIONS = 64;

/** One try at a proof of some `depth`. `system` needs a start. */
export class Induction {
  readonly #guesses = new Map<number, Guesses>();
  /** Counts the work on guesses, which has a bound of its own, and is never stopped halfway. */
  readonly #guessing = new Budget();
  #refinements = 0;

  constructor(
    readonly system: TransitionSystem,
    readonly depth: number,
    readonly repertoire: Repertoire = { withSums: true },
  ) {}

  /**
   * "unsafe" if one of the first `depth` steps can be, and undefined if the induction does not go through. If `budget`
   * runs out, another call goes on from there.
   */
  prove(budget: Budget): InductionProof | "unsafe" | undefined {
    const { depth } = this;
    const obligations = new Obligations(this.system, this.#guesses, budget);
    if (this.#guesses.size === 0) this.#seed(budget);
    for (; this.#refinements < MOST_REFINEMENTS && this.#guesses.size <= MOST_LOCATIONS; this.#refinements++) {
      const step = obligations.ofStep(depth);
      const before = this.#guessing.spent;
      if (!step || !this.#ruleOut(step.isUnsafe ? step.states : step.states.slice(0, -1))) {
        if (step?.isUnsafe) return undefined;
        const obstacle = step ?? obligations.ofStart(depth);
        if (!obstacle) return { depth, invariants: new Map([...this.#guesses].map(([at, { claim }]) => [at, claim])) };
        if (obstacle.isUnsafe) return "unsafe";
        const last = obstacle.states[obstacle.states.length - 1];
        this.#admit(last, true);
        for (const state of this.#run(last, STEPS_FROM_NEW_STATE, budget)) this.#admit(state, false);
      }
      budget.spend(this.#guessing.spent - before);
    }
    return undefined;
  }

  #run(start: State, steps: number, budget: Budget): State[] {
    const states: State[] = [];
    for (let k = 0; k < steps; k++) {
      const next = this.system.sample(states.at(-1) ?? start, budget);
      if (next) states.push(next);
    }
    return states;
  }

  #seed(budget: Budget): void {
    const { starts, terms } = this.system;
    const runs = Object.values(RUNS).flatMap(({ count, steps }) =>
      range(count).map((i) => this.#run(starts[i % starts.length], steps, budget)),
    );
    const early = new Map<number, (readonly Value[])[]>();
    for (const { location, cells } of runs.flatMap((run) => run.slice(0, SETTLING_STEPS))) {
      cached(early, location, () => []).push(cells);
    }
    for (const [location, samples] of early)
      this.#guesses.set(location, new Guesses(samples, terms, this.repertoire, this.#guessing));
    for (const state of runs.flatMap((run) => run.slice(SETTLING_STEPS))) this.#admit(state, true);
    budget.spend(this.#guessing.spent);
  }

  #admit({ location, cells }: State, counts: boolean): void {
    const make = () => new Guesses([cells], this.system.terms, this.repertoire, this.#guessing);
    cached(this.#guesses, location, make).add(cells, counts);
  }

  /** Claims one more bound, which one of `states` breaks. False if there is none. */
  #ruleOut(states: readonly State[]): boolean {
    const options = states.flatMap(({ location, cells }) => this.#guesses.get(location)?.bounds.excluding(cells) ?? []);
    options.sort((a, b) => a.rank - b.rank)[0]?.claim();
    return options.length > 0;
  }
}
