/** What k-induction asks of the solver: whether some steps in a row end unsafely, or outside the invariants. */

import type { Budget } from "../budget/budget";
import type { Term } from "../expression/term";
import { Value } from "../numbers/value";
import { type Formula, NEVER } from "../solver/smt/formulas";
import { Solver } from "../solver/smt/solver";
import { type Sym, sameSym, solvedValue } from "../solver/smt/symbols";
import { cached, range } from "../util/lists";
import { KIND } from "./equalities";
import type { Guesses } from "./location-guesses";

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

/** States in a row, after which a step is unsafe, or else whose last is outside the invariants. */
export interface Obstacle {
  readonly states: readonly State[];
  readonly isUnsafe: boolean;
}

/** A state whose location is an expression too: one of `possible`. */
interface Symbolic {
  readonly location: Sym;
  readonly possible: readonly number[];
  readonly cells: readonly Sym[];
}

/** States in a row, and what it takes for a run to pass them safely and within the invariants. */
interface Chain {
  readonly states: readonly Symbolic[];
  readonly premises: readonly Formula[];
}

const numeral = (location: number): Sym => ({ offset: Value.of(location) });
const located = ({ location, cells }: State<Sym>): Symbolic => ({
  location: numeral(location),
  possible: [location],
  cells,
});

export class Obligations {
  readonly #solver: Solver;
  readonly #unknowns = new Map<string, Sym>();
  /** The location from which an obligation last failed, and which one. It is the likeliest to fail again. */
  #suspect = { origin: 0, position: 0 };

  /** `guesses` may change between calls. */
  constructor(
    readonly system: TransitionSystem,
    readonly guesses: ReadonlyMap<number, Guesses>,
    budget: Budget,
  ) {
    this.#solver = new Solver(budget);
  }

  /** An obstacle within `depth` steps of a start. */
  ofStart(depth: number): Obstacle | undefined {
    for (let length = 1; length <= depth; length++) {
      for (const { location, cells } of this.system.starts) {
        const start = located({ location, cells: cells.map(this.#solver.symbols.domain.constant) });
        const obstacle = this.#obstacle({ states: [start], premises: [] }, length);
        if (obstacle) return obstacle;
      }
    }
    return undefined;
  }

  /** An obstacle at the last of `depth` steps from any state within the invariants. */
  ofStep(depth: number): Obstacle | undefined {
    const all = [...this.guesses];
    for (const origin of fromOn(this.#suspect.origin, all.length)) {
      const [location, { claim }] = all[origin];
      const { leader, kinds } = claim.equalities;
      const own = (cell: number) => (cell === 0 ? numeral(0) : this.#unknown(`0 ${cell}`, kinds[cell]));
      const cells = Array.from(leader, (first, cell) => this.#solver.shift(own(first), claim.equalities.offset(cell)));
      const chain = { states: [located({ location, cells })], premises: [this.#holds({ location, cells })] };
      const obstacle = this.#obstacle(chain, depth);
      this.#suspect.origin = origin;
      if (obstacle) return obstacle;
    }
    return undefined;
  }

  #unknown(name: string, kinds: number): Sym {
    const make = () => this.#solver.symbols.unknown((kinds & KIND.epsilon) !== 0, (kinds & KIND.top) !== 0);
    return cached(this.#unknowns, `${name} ${kinds}`, make);
  }

  #holds({ location, cells }: State<Sym>): Formula {
    return this.guesses.get(location)?.formula(cells, this.#solver) ?? NEVER;
  }

  #stepsFrom({ states }: Chain): SymbolicSteps {
    const solver = this.#solver;
    const [time, from] = [states.length - 1, states[states.length - 1]];
    const parts = from.possible.map((location) => ({
      at: solver.equal(from.location, numeral(location)),
      ...this.system.steps({ location, cells: from.cells }, time, solver),
    }));
    const steps = parts.flatMap(({ at, steps }) =>
      steps.map((step) => ({ ...step, when: solver.all([at, step.when]) })),
    );
    return {
      steps: steps.filter(({ when }) => when !== NEVER),
      unsafe: solver.any(parts.map(({ at, unsafe }) => solver.all([at, unsafe]))),
    };
  }

  /** `chain` with one more state. What all steps agree on stays an expression, and the rest is unknown. */
  #extended(chain: Chain): Chain {
    const solver = this.#solver;
    const { steps: all, unsafe } = this.#stepsFrom(chain);
    const steps = all.filter(({ location }) => this.guesses.has(location));
    const possible = [...new Set(steps.map(({ location }) => location))];
    const kindsOf = (cell: number) =>
      possible.reduce(
        (kinds, location) => kinds | (this.guesses.get(location) as Guesses).claim.equalities.kinds[cell],
        0,
      );
    const merged = (name: string, values: readonly Sym[], kinds: () => number) =>
      values.length > 0 && values.every((value) => sameSym(value, values[0]))
        ? values[0]
        : this.#unknown(`${chain.states.length} ${name}`, kinds());
    const location = merged("location", possible.map(numeral), () => KIND.finite);
    const cells = chain.states[0].cells.map((_, i) =>
      merged(
        `${i}`,
        steps.map((step) => step.cells[i]),
        () => kindsOf(i),
      ),
    );
    const isAt = (number: number) => solver.equal(location, numeral(number));
    const taken = steps.map((step) =>
      solver.all([step.when, isAt(step.location), ...cells.map((cell, i) => solver.equal(cell, step.cells[i]))]),
    );
    const within = possible.map((number) => solver.all([isAt(number), this.#holds({ location: number, cells })]));
    return {
      states: [...chain.states, { location, possible, cells }],
      premises: [...chain.premises, solver.not(unsafe), solver.any(taken), solver.any(within)],
    };
  }

  #obstacle(first: Chain, length: number): Obstacle | undefined {
    const solver = this.#solver;
    let chain = first;
    while (chain.states.length < length) chain = this.#extended(chain);
    const { steps, unsafe } = this.#stepsFrom(chain);
    for (const position of fromOn(this.#suspect.position, steps.length + 1)) {
      const step = steps[position - 1];
      const goals = [...chain.premises, step ? solver.all([step.when, solver.not(this.#holds(step))]) : unsafe];
      if (!solver.solve(goals)) continue;
      this.#suspect.position = position;
      return { states: this.#valuesOf(step ? [...chain.states, located(step)] : chain.states, goals), isUnsafe: !step };
    }
    return undefined;
  }

  /** `states` in a solution of `goals`, which must have one. Only unknowns have values, so each expression gets one. */
  #valuesOf(states: readonly Symbolic[], goals: readonly Formula[]): State[] {
    const solver = this.#solver;
    const ties: Formula[] = [];
    const probed = states.map(({ location, cells }, time) =>
      [location, ...cells].map((sym, i) => {
        if (!sym.core) return sym;
        const probe = this.#unknown(`probe ${time} ${i}`, KIND.any);
        ties.push(solver.equal(probe, sym));
        return probe;
      }),
    );
    const solution = solver.solve([...goals, ...ties]) as NonNullable<ReturnType<Solver["solve"]>>;
    return probed.map((syms) => {
      const [location, ...cells] = syms.map((sym) => solvedValue(sym, solution));
      return { location: location.toNumber(), cells };
    });
  }
}

/** The numbers below `count`, round from `first`. */
const fromOn = (first: number, count: number): number[] => range(count).map((i) => (i + first) % count);
