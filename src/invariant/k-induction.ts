/**
 * Proves that no step of a system is unsafe, by k-induction (Sheeran, Singh and Stålmarck, 2000) strengthened with
 * equalities and linear bounds. Those are guessed from runs; each state that the solver offers against the induction
 * is either ruled out by one more of them, or makes them give way.
 */

import { Budget } from "../budget/budget";
import type { Term } from "../expression/term";
import { Value } from "../numbers/value";
import { type Formula, NEVER } from "../solver/smt/formulas";
import { Solver } from "../solver/smt/solver";
import { type Sym, solvedValue } from "../solver/smt/symbols";
import { cached, range } from "../util/lists";
import { KIND } from "./equalities";
import { Guesses, type LocationInvariant } from "./location-guesses";

/** `location` numbers the discrete part, such as the modes. Cell 0 is always 0. */
export interface State<T = Value> {
  readonly location: number;
  readonly cells: readonly T[];
}

export interface SymbolicSteps {
  readonly steps: readonly (State<Sym> & { readonly when: Formula })[];
  /** When some step from there breaks what is to be proved. */
  readonly unsafe: Formula;
}

export interface TransitionSystem {
  readonly starts: readonly State[];
  /** Terms over the cells that are worth a bound of their own, such as the maximum of two machines. */
  readonly terms: readonly Term[];
  /** A random step; undefined if the try was blocked. */
  sample(state: State, budget: Budget): State | undefined;
  /** Every step from `state`. Calls with the same `time` may share their unknown inputs, and others may not. */
  steps(state: State<Sym>, time: number, solver: Solver): SymbolicSteps;
}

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

/** A state whose location is unknown too. */
interface Unknown {
  readonly location: Sym;
  readonly cells: readonly Sym[];
}

/** States in a row, after which a step is unsafe, or else whose last is outside the invariants. */
interface Obstacle {
  readonly states: readonly State[];
  readonly isUnsafe: boolean;
}

/** One try at a proof of some `depth`. `system` needs a start. */
export class Induction {
  readonly #guesses = new Map<number, Guesses>();
  readonly #unknowns = new Map<string, Sym>();
  /** It belongs to the latest call of `prove`. */
  #solver = new Solver(new Budget());
  /** Counts the work on guesses, which has a bound of its own, and is never stopped halfway. */
  readonly #guessing = new Budget();
  #refinements = 0;
  /** The position of the obligation that last failed, which is the likeliest to fail again. */
  #suspect = 0;

  constructor(
    readonly system: TransitionSystem,
    readonly depth: number,
  ) {}

  /**
   * "unsafe" if one of the first `depth` steps can be, and undefined if the induction does not go through. If `budget`
   * runs out, another call goes on from there.
   */
  prove(budget: Budget): InductionProof | "unsafe" | undefined {
    const { depth } = this;
    this.#solver = new Solver(budget);
    this.#unknowns.clear();
    if (this.#guesses.size === 0) this.#seed();
    for (; this.#refinements < MOST_REFINEMENTS && this.#guesses.size <= MOST_LOCATIONS; this.#refinements++) {
      const step = this.#obstacle(depth);
      const before = this.#guessing.spent;
      if (!step || !this.#ruleOut(step.isUnsafe ? step.states : step.states.slice(0, -1))) {
        if (step?.isUnsafe) return undefined;
        const obstacle = step ?? this.#obstacleFromStart(depth);
        if (!obstacle) return { depth, invariants: new Map([...this.#guesses].map(([at, { claim }]) => [at, claim])) };
        if (obstacle.isUnsafe) return "unsafe";
        const last = obstacle.states[obstacle.states.length - 1];
        this.#admit(last, true);
        for (const state of this.#run(last, STEPS_FROM_NEW_STATE)) this.#admit(state, false);
      }
      budget.spend(this.#guessing.spent - before);
    }
    return undefined;
  }

  #run(start: State, steps: number): State[] {
    const states: State[] = [];
    for (let k = 0; k < steps; k++) {
      const next = this.system.sample(states.at(-1) ?? start, this.#solver.budget);
      if (next) states.push(next);
    }
    return states;
  }

  #seed(): void {
    const { starts, terms } = this.system;
    const runs = Object.values(RUNS).flatMap(({ count, steps }) =>
      range(count).map((i) => this.#run(starts[i % starts.length], steps)),
    );
    const early = new Map<number, (readonly Value[])[]>();
    for (const { location, cells } of runs.flatMap((run) => run.slice(0, SETTLING_STEPS))) {
      cached(early, location, () => []).push(cells);
    }
    for (const [location, samples] of early) this.#guesses.set(location, new Guesses(samples, terms, this.#guessing));
    for (const state of runs.flatMap((run) => run.slice(SETTLING_STEPS))) this.#admit(state, true);
    this.#solver.budget.spend(this.#guessing.spent);
  }

  #admit({ location, cells }: State, counts: boolean): void {
    const make = () => new Guesses([cells], this.system.terms, this.#guessing);
    cached(this.#guesses, location, make).add(cells, counts);
  }

  /** Claims one more bound, which one of `states` breaks. False if there is none. */
  #ruleOut(states: readonly State[]): boolean {
    const options = states.flatMap(({ location, cells }) => this.#guesses.get(location)?.bounds.excluding(cells) ?? []);
    options.sort((a, b) => a.rank - b.rank)[0]?.claim();
    return options.length > 0;
  }

  /** The state at `time`. Unless it is `beyond` the invariants, its cells have only the kinds of value that those allow. */
  #unknown(time: number, beyond = false): Unknown {
    const make = (name: string, kinds: number) =>
      cached(this.#unknowns, `${time} ${name} ${kinds}`, () =>
        this.#solver.symbols.unknown((kinds & KIND.epsilon) !== 0, (kinds & KIND.top) !== 0),
      );
    const claims = Array.from(this.#guesses.values(), ({ claim }) => claim.equalities.kinds);
    const kindsOf = (cell: number) =>
      claims.reduce<number>((all, kinds) => all | kinds[cell], beyond ? KIND.any : KIND.finite);
    const cells = this.system.starts[0].cells.map((_, cell) =>
      cell === 0 ? { offset: Value.ZERO } : make(`${cell}`, kindsOf(cell)),
    );
    return { location: make("location", KIND.finite), cells };
  }

  #isAt({ location }: Unknown, number: number): Formula {
    return this.#solver.equal(location, { offset: Value.of(number) });
  }

  #holds({ location, cells }: State<Sym>): Formula {
    return this.#guesses.get(location)?.formula(cells, this.#solver) ?? NEVER;
  }

  #within(state: Unknown): Formula {
    const { all, any } = this.#solver;
    const cases = [...this.#guesses.keys()].map((location) => [
      this.#isAt(state, location),
      this.#holds({ ...state, location }),
    ]);
    return any(cases.map(all));
  }

  #steps(from: Unknown, locations: readonly number[], time: number): SymbolicSteps {
    const { all, any } = this.#solver;
    const parts = locations.map((location) => ({
      at: this.#isAt(from, location),
      ...this.system.steps({ ...from, location }, time, this.#solver),
    }));
    return {
      steps: parts.flatMap(({ at, steps }) => steps.map((step) => ({ ...step, when: all([at, step.when]) }))),
      unsafe: any(parts.map(({ at, unsafe }) => all([at, unsafe]))),
    };
  }

  #leadsTo({ when, location, cells }: SymbolicSteps["steps"][number], to: Unknown): Formula {
    const solver = this.#solver;
    return solver.all([when, this.#isAt(to, location), ...cells.map((cell, i) => solver.equal(cell, to.cells[i]))]);
  }

  #obstacleFromStart(depth: number): Obstacle | undefined {
    for (let length = 1; length <= depth; length++) {
      for (const start of this.system.starts) {
        const obstacle = this.#obstacle(length, start);
        if (obstacle) return obstacle;
      }
    }
    return undefined;
  }

  /** What goes wrong at the last of `length` steps from `start`, or else from any state within the invariants. */
  #obstacle(length: number, start?: State): Obstacle | undefined {
    const solver = this.#solver;
    const { constant } = solver.symbols.domain;
    const known = [...this.#guesses.keys()];
    const chain = [
      start ? { location: constant(Value.of(start.location)), cells: start.cells.map(constant) } : this.#unknown(0),
    ];
    const premises = start ? [] : [this.#within(chain[0])];
    let last = this.#steps(chain[0], start ? [start.location] : known, 0);
    for (let time = 1; time < length; time++) {
      const state = this.#unknown(time);
      premises.push(
        solver.not(last.unsafe),
        solver.any(last.steps.map((step) => this.#leadsTo(step, state))),
        this.#within(state),
      );
      chain.push(state);
      last = this.#steps(state, known, time);
    }
    const solved = (goal: Formula, unknowns: readonly Unknown[]) => {
      const solution = solver.solve([...premises, goal]);
      const valueIn = (sym: Sym) => solvedValue(sym, solution as NonNullable<typeof solution>);
      return (
        solution &&
        unknowns.map(({ location, cells }) => ({ location: valueIn(location).toNumber(), cells: cells.map(valueIn) }))
      );
    };
    const end = this.#unknown(length, true);
    const count = last.steps.length + 1;
    for (const position of range(count).map((i) => (i + this.#suspect) % count)) {
      const step = last.steps[position - 1];
      const states = step
        ? solved(solver.all([step.when, solver.not(this.#holds(step)), this.#leadsTo(step, end)]), [...chain, end])
        : solved(last.unsafe, chain);
      if (!states) continue;
      if (!start) this.#suspect = position;
      return { states, isUnsafe: !step };
    }
    return undefined;
  }
}
