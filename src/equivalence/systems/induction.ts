/**
 * One attempt to find a relation that every step preserves. The relation starts as what a few runs show. Each time
 * the solver finds a step that leaves it, it is widened to hold that step's end, until none is left or a step has
 * no answer. After Reps, Sagiv and Yorsh (2004), "Symbolic implementation of the best transformer".
 */

import { KIND } from "../../invariant/equalities";
import { EXACT } from "../../maxplus/domain";
import type { Value } from "../../numbers/value";
import { type Formula, NEVER } from "../../solver/smt/formulas";
import type { Solution } from "../../solver/smt/satisfy";
import type { Solver } from "../../solver/smt/solver";
import { type Sym, solvedValue } from "../../solver/smt/symbols";
import { cached } from "../../util/lists";
import { type Rules, rulesOf } from "../runs/rules";
import type { Cells, Pair } from "./cells";
import type { Pairing } from "./pairing";
import type { Place, Relation } from "./relation";
import { type Branch, SymbolicRunner } from "./symbolic";

/** What all attempts on one question share, so that none proves again what another has. */
export class Obligations {
  readonly inputs: readonly Sym[];
  readonly #own: SymbolicRunner;
  readonly #other: SymbolicRunner;
  readonly #rules: Rules<Sym, Formula>;
  readonly #unknowns = new Map<number, Sym>();

  constructor(
    readonly cells: Cells,
    readonly solver: Solver,
  ) {
    const { question } = cells;
    this.inputs = question.inputs.map(() => solver.symbols.unknown());
    this.#own = new SymbolicRunner(question.smaller, solver);
    this.#other = new SymbolicRunner(question.larger, solver);
    this.#rules = rulesOf(question, solver);
  }

  /** A pair in `place`, with a letter and inputs on which one of its steps has no answer within `relation`. */
  escape(relation: Relation, { own, other, invariant }: Place): [Pair, letter: number, inputs: Value[]] | undefined {
    const { cells, solver } = this;
    const symbols = invariant.fill(solver.symbols.domain, (cell, kinds) => this.#unknown(cell, kinds));
    const premise = invariant.formula(symbols, solver);
    const pair = cells.split(symbols, own, other);
    for (let letter = 0; letter < cells.question.letters.length; letter++) {
      solver.budget.spend(10);
      const solution = this.#unanswered(relation, pair, letter, premise);
      if (!solution) continue;
      const values = invariant.fill(EXACT, (cell, kinds) => solvedValue(this.#unknown(cell, kinds), solution));
      return [cells.pair(values, own, other), letter, this.inputs.map((input) => solvedValue(input, solution))];
    }
    return undefined;
  }

  #unknown(cell: number, kinds: number): Sym {
    const make = () => this.solver.symbols.unknown((kinds & KIND.epsilon) !== 0, (kinds & KIND.top) !== 0);
    return cached(this.#unknowns, cell * (KIND.any + 1) + kinds, make);
  }

  #unanswered(relation: Relation, { own, other }: Pair<Sym>, letter: number, premise: Formula): Solution | undefined {
    const { solver } = this;
    const steps = this.#own.branches(own, letter, this.inputs);
    const answers = other ? this.#other.branches(other, letter, this.inputs) : [];
    const fits = steps.map((step) => answers.map((answer) => this.#fits(relation, step, answer)));
    const without = ({ when }: Branch, ways: readonly Formula[]) =>
      solver.solve([premise, when, solver.not(solver.any(ways))]);
    for (const [i, step] of steps.entries()) {
      const unneeded = this.#rules.met(step.output, []);
      const alone = unneeded === NEVER ? NEVER : solver.all([unneeded, relation.formula({ own: step.config }, solver)]);
      const solution = without(step, [alone, ...answers.map(({ when }, j) => solver.all([when, fits[i][j]]))]);
      if (solution) return solution;
    }
    if (this.cells.question.relation !== "bisimulation") return undefined;
    for (const [j, answer] of answers.entries()) {
      const solution = without(
        answer,
        steps.map(({ when }, i) => solver.all([when, fits[i][j]])),
      );
      if (solution) return solution;
    }
    return undefined;
  }

  /** When the outputs of two steps agree as the question asks, and the steps end in the relation. */
  #fits(relation: Relation, step: Branch, { config, output }: Branch): Formula {
    const { solver } = this;
    const related = relation.formula({ own: step.config, other: config }, solver);
    if (related === NEVER) return NEVER;
    const follows = this.#rules.follows(step.output, output);
    return solver.all([related, this.#rules.met(step.output, [{ when: follows, output }]), follows]);
  }
}

/** A pair in a place. `steps` counts those from the start, as far as that is known. */
interface Visit {
  readonly pair: Pair;
  readonly place: Place;
  readonly steps: number;
}

/** A step without an answer, from `place`; from the start itself if there is none. */
export class UnmatchedStep {
  constructor(readonly place?: Place) {}
}

/** How many walks seed the relation, and how many steps they take without finding anything new. */
const SEEDING = { equalities: [2, 6], facts: [16, 20] } as const;
const QUIET_STEPS_AFTER_ESCAPE = 3;
const MOST_ESCAPES_WITH_FACTS = 300;

export class Induction {
  /** The places whose steps have yet to be proved. */
  readonly #open = new Set<Place>();
  /** By place: the fewest steps after which a pair in it was met. */
  readonly #depth = new Map<Place, number>();
  #widenings = 0;

  constructor(
    readonly relation: Relation,
    readonly pairing: Pairing,
    readonly obligations: Obligations,
  ) {}

  /** Undefined once the relation holds the initial pairs and is proved closed under all steps. */
  run(): UnmatchedStep | undefined {
    try {
      this.#seed();
      this.#close();
      return undefined;
    } catch (error) {
      if (error instanceof UnmatchedStep) return error;
      throw error;
    }
  }

  #seed(): void {
    const pairs = this.pairing.starts();
    if (!pairs) throw new UnmatchedStep();
    const starts = pairs.map((pair) => ({ pair, place: this.relation.addStart(pair), steps: 0 }));
    for (const { place } of starts) this.#open.add(place);
    const [walks, patience] = SEEDING[this.relation.form.definitions ? "facts" : "equalities"];
    for (let walk = 0; walk < walks && starts.length > 0; walk++) this.#walk(starts[walk % starts.length], patience);
  }

  #close(): void {
    const { relation } = this;
    for (let escapes = 0; this.#open.size > 0; ) {
      // New facts may make a place smaller, and then steps into it must be proved again.
      if (relation.places.filter(({ invariant }) => invariant.reconsider()).length > 0) {
        for (const place of relation.places) this.#open.add(place);
      }
      const [place] = this.#open;
      const found = this.obligations.escape(relation, place);
      if (!found) {
        this.#open.delete(place);
        continue;
      }
      const [pair, letter, inputs] = found;
      const before = this.#widenings;
      const ends = this.#step({ pair, place, steps: this.#depth.get(place) ?? 0 }, letter, inputs);
      if (this.#widenings === before) throw new Error("the solver found a step that the models do not take");
      if (relation.form.definitions && ++escapes > MOST_ESCAPES_WITH_FACTS) throw new UnmatchedStep(place);
      this.#walk(this.pairing.random.pick(ends), QUIET_STEPS_AFTER_ESCAPE);
    }
  }

  /** Takes random steps until `patience` of them in a row have not widened the relation. */
  #walk(start: Visit, patience: number): void {
    let visit = start;
    for (let quiet = 0; quiet < patience; ) {
      const before = this.#widenings;
      const drawn = this.pairing.draw(visit.pair);
      const ends = drawn ? this.#step(visit, drawn[0], drawn[1]) : [];
      if (ends.length > 0) visit = this.pairing.random.pick(ends);
      quiet = this.#widenings === before ? quiet + 1 : 0;
    }
  }

  /** Answers each step from `visit`, and widens the relation to hold the ends. */
  #step({ pair, place, steps }: Visit, letter: number, inputs: readonly Value[]): Visit[] {
    const ends: Visit[] = [];
    if (!this.pairing.answer(pair, letter, inputs, (end) => ends.push(this.#admit(end, steps + 1))))
      throw new UnmatchedStep(place);
    return ends;
  }

  #admit(pair: Pair, steps: number): Visit {
    const { relation } = this;
    const cells = relation.cells.of(pair);
    const place = relation.placeFor(pair, cells, steps);
    if (place.invariant.add(cells) || !this.#depth.has(place)) {
      this.#widenings++;
      this.#open.add(place);
      this.#depth.set(place, Math.min(steps, this.#depth.get(place) ?? steps));
    }
    return { pair, place, steps };
  }
}
