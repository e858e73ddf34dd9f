import { type Domain, EXACT } from "../../algebra/domain";
import { Value } from "../../algebra/value";
import { range } from "../../base/lists";
import { compileTerm, type Term, visitTerm } from "../../expression/term";
import type { Budget } from "../../search/budget";
import { type Formula, NEVER } from "../../solver/formulas";
import type { Solver } from "../../solver/solver";
import { type Sym, whenEpsilon, whenTop } from "../../solver/symbols";
import { type Fact, Guesser, type Sample, shiftedTerm } from "./guess";
import { KIND, type Ties } from "./ties";

/** What an invariant may say beyond ties. */
export interface Vocabulary {
  /** That a cell equals a maximum, minimum or sum of others, or one of these terms plus a constant. */
  readonly definitions?: readonly Term[];
  /** That the difference of two cells has a bound. */
  readonly bounds?: boolean;
}

const MOST_SAMPLES = 400;
/** With more independent cells than this, there are too many facts to guess. */
const MOST_LEADERS = 160;

const termAt = <T>(term: Term, domain: Domain<T>, cells: readonly T[]): T =>
  compileTerm(term, domain)({ state: cells, next: [], input: [] });

function holdsAt({ cell, relation, term }: Fact, cells: readonly Value[]): boolean {
  const order = cells[cell].compare(termAt(term, EXACT, cells));
  return relation === "==" ? order === 0 : order >= 0;
}

/** Those equations that can be substituted all at once, because none reads a cell that another gives. */
function substitutions(facts: readonly Fact[]): Map<number, Term> {
  const [chosen, read] = [new Map<number, Term>(), new Set<number>()];
  for (const { cell, relation, term } of facts) {
    const reads: number[] = [];
    visitTerm(term, (part) => part.op === "state" && reads.push(part.index));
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
  #stale = false;

  constructor(
    readonly ties: Ties,
    readonly vocabulary: Vocabulary,
    readonly budget: Budget,
  ) {}

  get facts(): readonly Fact[] {
    return this.#facts;
  }

  admits(cells: readonly Value[]): boolean {
    this.budget.spend(8 * cells.length + 20 * this.#facts.length);
    return this.ties.admits(cells) && this.#facts.every((fact) => holdsAt(fact, cells));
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
    this.ties.add(cells);
    this.#facts = this.#facts.filter((fact) => holdsAt(fact, cells));
    return true;
  }

  /** Guesses the facts anew if the claim has given way since the last time. True if so: it may now be stronger. */
  reconsider(): boolean {
    if (!this.#stale) return false;
    this.#stale = false;
    this.#seeded ??= this.#samples.length;
    const { leader, kinds } = this.ties;
    const leaders = range(leader.length).filter((cell) => leader[cell] === cell && kinds[cell] & KIND.finite);
    if (leaders.length > MOST_LEADERS) return false;
    const guesser = new Guesser(this.#samples, leaders, this.#seeded / 2, this.budget);
    const equations = [...this.#namedTerms(leaders), ...guesser.extrema(), ...guesser.sums()];
    const guesses = this.vocabulary.bounds ? [...equations, ...guesser.bounds()] : equations;
    const latest = this.#samples.slice(-12);
    this.budget.spend(30 * latest.length * guesses.length);
    this.#facts = guesses.filter((fact) => latest.every(({ cells }) => holdsAt(fact, cells)));
    return true;
  }

  /** All cells, given the independent ones. Every vector that the claim admits is among the results. */
  fill<T>(domain: Domain<T>, independent: (cell: number, kinds: number) => T): T[] {
    const { ties } = this;
    const defined = substitutions(this.#facts.filter(({ term }) => this.#readsOnlyLeaders(term)));
    const cells = new Array<T>(ties.leader.length).fill(domain.constant(Value.ZERO));
    for (let cell = 1; cell < cells.length; cell++) {
      const kinds = ties.kinds[cell];
      if (ties.leader[cell] !== cell || defined.has(cell)) continue;
      if (kinds !== KIND.epsilon && kinds !== KIND.top) cells[cell] = independent(cell, kinds);
      else cells[cell] = domain.constant(kinds === KIND.top ? Value.TOP : Value.EPSILON);
    }
    for (const [cell, term] of defined) cells[cell] = termAt(term, domain, cells);
    return cells.map((own, cell) => {
      const leader = ties.leader[cell];
      return leader === cell ? own : domain.plus(cells[leader], domain.constant(ties.offset(cell)));
    });
  }

  /** When the claim holds of `cells`. */
  formula(cells: readonly Sym[], solver: Solver): Formula {
    const { ties } = this;
    const parts: Formula[] = [];
    this.budget.spend(10 * cells.length);
    for (let cell = 1; cell < cells.length; cell++) {
      const [value, leader, kinds] = [cells[cell], ties.leader[cell], ties.kinds[cell]];
      if (leader !== cell) parts.push(solver.equal(value, solver.shift(cells[leader], ties.offset(cell))));
      else {
        if (!(kinds & KIND.epsilon)) parts.push(solver.not(whenEpsilon(value)));
        if (!(kinds & KIND.top)) parts.push(solver.not(whenTop(value)));
        if (!(kinds & KIND.finite)) parts.push(solver.not(solver.finite(value)));
      }
      if (parts.at(-1) === NEVER) return NEVER;
    }
    for (const { cell, relation, term } of this.#facts) {
      const value = termAt(term, solver.symbols.domain, cells);
      parts.push(relation === "==" ? solver.equal(value, cells[cell]) : solver.atMost(value, cells[cell]));
    }
    return solver.all(parts);
  }

  #readsOnlyLeaders(term: Term): boolean {
    let only = true;
    visitTerm(term, (part) => (only &&= part.op !== "state" || this.ties.leader[part.index] === part.index));
    return only;
  }

  /** Cells that have always been one of the vocabulary's terms plus a constant. */
  #namedTerms(leaders: readonly number[]): Fact[] {
    const samples = this.#samples;
    return (this.vocabulary.definitions ?? []).flatMap((term) => {
      this.budget.spend(200 + 30 * leaders.length);
      const witness = samples.findLast(({ cells }) => termAt(term, EXACT, cells).isFinite)?.cells;
      if (!witness) return [];
      const value = termAt(term, EXACT, witness);
      return leaders
        .filter((cell) => witness[cell].isFinite)
        .map((cell): Fact => ({ cell, relation: "==", term: shiftedTerm(term, witness[cell].minus(value)) }))
        .filter((fact) => samples.every(({ cells }) => holdsAt(fact, cells)));
    });
  }
}
