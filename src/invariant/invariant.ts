import type { Budget } from "../budget/budget";
import { compileTerm, type Frame, type Term, visitTerm } from "../expression/term";
import { type Domain, EXACT } from "../maxplus/domain";
import { Value } from "../numbers/value";
import { type Formula, NEVER } from "../solver/smt/formulas";
import type { Solver } from "../solver/smt/solver";
import { type Sym, whenEpsilon, whenTop } from "../solver/smt/symbols";
import { cached, range } from "../util/lists";
import { type Equalities, KIND } from "./equalities";
import { type Dominance, type Fact, Guesser, type Sample, shiftedTerm } from "./guess";

/** What an invariant may say beyond equalities. */
export interface Vocabulary {
  /** That a cell equals a maximum, minimum or sum of others, or one of these terms plus a constant. */
  readonly definitions?: readonly Term[];
  /** That one of these holds. */
  readonly dominances?: readonly Dominance[];
  /** That the difference of two cells has a bound. */
  readonly bounds?: boolean;
}

const MOST_SAMPLES = 400;
/** A topic on which facts have had to give way this often is given up. */
const MOST_REFUTATIONS = { "==": 6, ">=": 3 };
/** With more independent cells than this, there are too many facts to guess. */
const MOST_LEADERS = 160;

const compiled = new WeakMap<Term, (frame: Frame<Value>) => Value>();

export const valueAt = (term: Term, cells: readonly Value[]): Value =>
  cached(compiled, term, () => compileTerm(term, EXACT))({ state: cells, next: [], input: [] });

const termAt = <T>(term: Term, domain: Domain<T>, cells: readonly T[]): T =>
  compileTerm(term, domain)({ state: cells, next: [], input: [] });

export function holdsAt({ cell, relation, term }: Fact, cells: readonly Value[]): boolean {
  const order = cells[cell].compare(valueAt(term, cells));
  return relation === "==" ? order === 0 : order >= 0;
}

/** When `fact` holds of `cells`. */
export function factFormula({ cell, relation, term }: Fact, cells: readonly Sym[], solver: Solver): Formula {
  const value = termAt(term, solver.symbols.domain, cells);
  return relation === "==" ? solver.equal(value, cells[cell]) : solver.atMost(value, cells[cell]);
}

function readsOf(term: Term): number[] {
  const reads: number[] = [];
  visitTerm(term, (part) => part.op === "state" && reads.push(part.index));
  return reads;
}

/** The same for the equations of one kind for a cell, and for the bounds between two cells. */
const topicOf = ({ cell, relation, term }: Fact): string =>
  `${cell}${relation}${relation === "==" ? term.op : readsOf(term)}`;

/** Those equations that can be substituted all at once, because none reads a cell that another gives. */
function substitutions(facts: readonly Fact[]): Map<number, Term> {
  const [chosen, read] = [new Map<number, Term>(), new Set<number>()];
  for (const { cell, relation, term } of facts) {
    const reads = readsOf(term);
    const isFree = cell !== 0 && !read.has(cell) && !reads.includes(cell);
    if (relation !== "==" || !isFree || [cell, ...reads].some((other) => chosen.has(other))) continue;
    chosen.set(cell, term);
    for (const other of reads) read.add(other);
  }
  return chosen;
}

/** A claim about the cells of a pair, learned from samples. It is only a guess until it is proved inductive. */
export class Invariant {
  readonly #samples: Sample[] = [];
  /** How many samples there were when facts were first guessed. */
  #seeded: number | undefined;
  #facts: readonly Fact[] = [];
  /** By topic: the samples that have refuted a fact. */
  readonly #refuters = new Map<string, (readonly Value[])[]>();
  /** The leaders for which no new equation is to be expected. */
  readonly #explained = new Set<number>();
  #stale = false;

  constructor(
    readonly equalities: Equalities,
    readonly vocabulary: Vocabulary,
    readonly budget: Budget,
  ) {}

  get facts(): readonly Fact[] {
    return this.#facts;
  }

  admits(cells: readonly Value[]): boolean {
    this.budget.spend(8 * cells.length + 20 * this.#facts.length);
    return this.equalities.admits(cells) && this.#facts.every((fact) => holdsAt(fact, cells));
  }

  /** Takes note of a sample. True if the claim had to give way. */
  add(cells: readonly Value[]): boolean {
    const admitted = this.admits(cells);
    if (this.vocabulary.definitions && (!admitted || this.#samples.length < MOST_SAMPLES)) {
      this.#samples.push({ cells, rough: Float64Array.from(cells, (value) => value.toNumber()) });
      this.#stale ||= !admitted;
    }
    if (admitted) return false;
    this.budget.spend(20 * cells.length);
    const before = this.equalities.leader.slice();
    this.equalities.add(cells);
    for (const [cell, leader] of this.equalities.leader.entries())
      if (leader !== before[cell]) this.#explained.delete(before[cell]);
    const refuted = new Set(this.#facts.filter((fact) => !holdsAt(fact, cells)));
    for (const fact of refuted) {
      cached(this.#refuters, topicOf(fact), () => []).push(cells);
      if (fact.relation === "==") this.#explained.delete(fact.cell);
    }
    this.#facts = this.#facts.filter((fact) => !refuted.has(fact));
    return true;
  }

  /** Guesses facts anew if the claim has given way since the last time. True if so: it may now be stronger. */
  reconsider(): boolean {
    if (!this.#stale) return false;
    this.#stale = false;
    this.#seeded ??= this.#samples.length;
    const { leader, kinds } = this.equalities;
    const leaders = range(leader.length).filter((cell) => leader[cell] === cell && kinds[cell] & KIND.finite);
    if (leaders.length > MOST_LEADERS) return false;
    const guesser = new Guesser(this.#samples, leaders, this.#seeded / 2, this.budget);
    const open = leaders.filter((cell) => !this.#explained.has(cell));
    const { bounds, dominances = [] } = this.vocabulary;
    const guesses = [
      ...(open.length > 0 ? [...this.#namedTerms(open), ...guesser.extrema(open), ...guesser.sums(open)] : []),
      ...guesser.dominances(dominances.filter(({ cell, under }) => leader[cell] !== leader[under])),
      ...(bounds ? guesser.bounds() : []),
    ];
    this.budget.spend(100 * guesses.length);
    // The guesses come from doubles, and must not bring back what a sample has refuted by a hair.
    const borneOut = guesses.filter((fact) => {
      const refuters = this.#refuters.get(topicOf(fact)) ?? [];
      return refuters.length < MOST_REFUTATIONS[fact.relation] && refuters.every((cells) => holdsAt(fact, cells));
    });
    this.#facts = [
      ...this.#facts.filter(({ cell, relation }) => relation === "==" && this.#explained.has(cell)),
      ...borneOut,
    ];
    for (const cell of open) this.#explained.add(cell);
    return true;
  }

  /** All cells, given the independent ones. Every vector that the claim admits is among the results. */
  fill<T>(domain: Domain<T>, independent: (cell: number, kinds: number) => T): T[] {
    const { equalities } = this;
    const defined = substitutions(
      this.#facts.filter(({ term }) => readsOf(term).every((cell) => equalities.leader[cell] === cell)),
    );
    const cells = new Array<T>(equalities.leader.length).fill(domain.constant(Value.ZERO));
    for (let cell = 1; cell < cells.length; cell++) {
      const kinds = equalities.kinds[cell];
      if (equalities.leader[cell] !== cell || defined.has(cell)) continue;
      if (kinds !== KIND.epsilon && kinds !== KIND.top) cells[cell] = independent(cell, kinds);
      else cells[cell] = domain.constant(kinds === KIND.top ? Value.TOP : Value.EPSILON);
    }
    for (const [cell, term] of defined) cells[cell] = termAt(term, domain, cells);
    return cells.map((own, cell) => {
      const leader = equalities.leader[cell];
      return leader === cell ? own : domain.plus(cells[leader], domain.constant(equalities.offset(cell)));
    });
  }

  /** When the claim holds of `cells`. */
  formula(cells: readonly Sym[], solver: Solver): Formula {
    const { equalities } = this;
    const parts: Formula[] = [];
    this.budget.spend(10 * cells.length);
    for (let cell = 1; cell < cells.length; cell++) {
      const [value, leader, kinds] = [cells[cell], equalities.leader[cell], equalities.kinds[cell]];
      if (leader !== cell) parts.push(solver.equal(value, solver.shift(cells[leader], equalities.offset(cell))));
      else {
        if (!(kinds & KIND.epsilon)) parts.push(solver.not(whenEpsilon(value)));
        if (!(kinds & KIND.top)) parts.push(solver.not(whenTop(value)));
        if (!(kinds & KIND.finite)) parts.push(solver.not(solver.finite(value)));
      }
      if (parts.at(-1) === NEVER) return NEVER;
    }
    for (const fact of this.#facts) parts.push(factFormula(fact, cells, solver));
    return solver.all(parts);
  }

  /** Cells that have always been one of the vocabulary's terms plus a constant. */
  #namedTerms(leaders: readonly number[]): Fact[] {
    const samples = this.#samples;
    return (this.vocabulary.definitions ?? []).flatMap((term) => {
      this.budget.spend(300 + 20 * leaders.length);
      const witness = samples.findLast(({ cells }) => valueAt(term, cells).isFinite)?.cells;
      if (!witness) return [];
      const [value, middle] = [valueAt(term, witness), samples[samples.length >> 1].cells];
      const other = valueAt(term, middle);
      return leaders
        .filter((cell) => witness[cell].isFinite && middle[cell].equals(other.plus(witness[cell].minus(value))))
        .map((cell): Fact => ({ cell, relation: "==", term: shiftedTerm(term, witness[cell].minus(value)) }))
        .filter((fact) => samples.every(({ cells }) => holdsAt(fact, cells)));
    });
  }
}
