/**
 * Candidate invariants that bound a short linear combination, such as m1 − m2 − longest ≤ 0 or 2·t − m1 − m2 ≤ 0.
 * Thousands are kept as doubles; only those that a proof turns out to need are given to the solver, exactly. After
 * Neider, Saha, Garg and Madhusudan's Sorcar: property-driven learning of a conjunction.
 */

import type { Budget } from "../budget/budget";
import { combineTerms, constantTerm, type Term } from "../expression/term";
import { Value } from "../numbers/value";
import { range, subsets } from "../util/lists";
import { cellTerm, type Fact } from "./guess";
import { holdsAt, valueAt } from "./invariant";

/** Σ factor · feature. */
type Template = readonly (readonly [factor: number, feature: number])[];

interface Candidate {
  readonly template: Template;
  /** The largest value so far, the cells that gave it, and how many others did. */
  bound: number;
  witness: readonly Value[];
  ties: number;
  loosenings: number;
  /** Set once it is part of the claim. */
  fact?: Fact;
}

const MOST_TEMPLATES = 8000;
const MOST_SUMMANDS = 5;
/** A bound that has had to give way more often than this is taken to be no bound. */
const MOST_LOOSENINGS = 2;
const ROUNDING = 1e-7;

/** From the simplest on, and each up to its sign. Only the first `cells` features are added to each other. */
function* templates(cells: number, features: number): Generator<Template> {
  const minus = (group: readonly number[]) => group.map((feature) => [-1, feature] as const);
  for (const x of range(features)) yield [[1, x]];
  for (const [x, y] of subsets(range(features), 2)) yield [[1, x], ...minus([y])];
  for (let size = 2; size <= MOST_SUMMANDS; size++) {
    for (const group of subsets(range(cells), size)) {
      const others = range(size === 2 ? features : cells).filter((x) => !group.includes(x));
      yield minus(group);
      for (const x of others) for (const factor of [1, size]) yield [[factor, x], ...minus(group)];
      if (size > 2) continue;
      for (const pair of subsets(
        others.filter((x) => x > group[0] && x < cells),
        2,
      ))
        yield [[1, pair[0]], [1, pair[1]], ...minus(group)];
    }
  }
}

export class LinearBounds {
  readonly #features: readonly Term[];
  #candidates: Candidate[] = [];

  /** The bounds that are tight at `first`, on the `cells` and the `terms` over them. */
  constructor(
    cells: readonly number[],
    terms: readonly Term[],
    withSums: boolean,
    first: readonly Value[],
    readonly budget: Budget,
  ) {
    this.#features = [...cells.map(cellTerm), ...terms];
    for (const template of templates(withSums ? cells.length : 0, this.#features.length)) {
      for (const signed of [template, template.map(([factor, feature]) => [-factor, feature] as const)]) {
        this.#candidates.push({ template: signed, bound: -Infinity, witness: first, ties: 0, loosenings: 0 });
      }
      if (this.#candidates.length >= MOST_TEMPLATES) break;
    }
    budget.spend(10 * this.#candidates.length);
    this.add(first, false);
  }

  /** The claim. */
  get facts(): Fact[] {
    return this.#candidates.flatMap(({ fact }) => fact ?? []);
  }

  /** Loosens every bound that `cells` break. With `counts`, that is held against it. */
  add(cells: readonly Value[], counts = true): void {
    const rough = this.#rough(cells);
    this.#candidates = this.#candidates.filter((candidate) => {
      const value = roughValue(candidate, rough);
      if (candidate.fact ? holdsAt(candidate.fact, cells) : !(value > candidate.bound + ROUNDING)) {
        if (value > candidate.bound - ROUNDING) candidate.ties++;
        return true;
      }
      [candidate.bound, candidate.witness, candidate.ties, candidate.fact] = [value, cells, 0, undefined];
      return value < Infinity && (!counts || ++candidate.loosenings <= MOST_LOOSENINGS);
    });
  }

  /** A bound outside the claim that `cells` break: a simple one that many samples have just met, as few do by chance. */
  excluding(cells: readonly Value[]): { readonly rank: number; claim(): void } | undefined {
    const rough = this.#rough(cells);
    const broken = this.#candidates.filter((each) => !each.fact && roughValue(each, rough) > each.bound + ROUNDING);
    const rankOf = ({ template, ties, loosenings }: Candidate) =>
      template.length + 2 * loosenings - Math.log2(1 + ties);
    if (broken.length === 0) return undefined;
    const best = broken.reduce((a, b) => (rankOf(b) < rankOf(a) ? b : a));
    return { rank: rankOf(best), claim: () => this.#claim(best) };
  }

  #claim(candidate: Candidate): void {
    const parts = candidate.template.map(([factor, feature]): Term => {
      const arg = this.#features[feature];
      return factor === 1 ? arg : { op: "scale", factor: Value.of(factor), arg };
    });
    const bound = valueAt(combineTerms("sum", parts), candidate.witness);
    if (bound.isFinite) {
      candidate.fact = {
        cell: 0,
        relation: ">=",
        term: combineTerms("sum", [...parts, constantTerm(bound.negated())]),
      };
    } else this.#candidates = this.#candidates.filter((other) => other !== candidate);
  }

  #rough(cells: readonly Value[]): number[] {
    this.budget.spend(20 * this.#features.length + (this.#candidates.length >> 1));
    return this.#features.map((feature) => valueAt(feature, cells).toNumber());
  }
}

function roughValue({ template }: Candidate, features: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < template.length; i++) sum += template[i][0] * features[template[i][1]];
  return sum;
}
