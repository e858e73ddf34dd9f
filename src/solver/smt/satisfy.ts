/**
 * Satisfiability of formulas by conflict-driven clause learning, over `Differences` where that will do and else over
 * `Simplex`. It decides only what the formula still needs: some argument of each conjunction that has to be false.
 */
import { Value } from "../../numbers/value";
import { cached } from "../../util/lists";
import { Differences } from "./differences";
import {
  ALWAYS,
  type Combination,
  type Formula,
  type FormulaNode,
  type Formulas,
  type Inequality,
  NEVER,
  negation,
} from "./formulas";
import { Simplex } from "./simplex";
import type { Supremum, Theory } from "./theory";

/** Values that make a formula true. */
export interface Solution {
  /** For a flag or its negation, and for `ALWAYS` and `NEVER`. */
  holds(flag: Formula): boolean;
  real(real: number): Value;
  /** How large the real `high` minus the real `low` can be while every comparison stays as it is in this solution. */
  supremum(high: number, low: number): Supremum;
}

/** Like a `Formula`, in the numbering of one search. */
type Literal = number;
type Clause = Literal[];

interface Level {
  readonly trail: number;
  readonly justified: number;
  readonly theory: number;
}

const ACTIVITY_GROWTH = 1.05;
const ACTIVITY_CEILING = 1e100;

class Search {
  readonly #numbers = new Map<number, number>();
  /** By variable. */
  readonly #nodes: FormulaNode[] = [];
  readonly #args: Literal[][] = [];
  readonly #depth: number[] = [];
  readonly #reason: (Clause | undefined)[] = [];
  readonly #activity: number[] = [];
  /** By literal: 1 for true, −1 for false and 0 for open; and the clauses to visit when it turns false. */
  readonly #truth: number[] = [];
  readonly #watches: Clause[][] = [];
  readonly #trail: Literal[] = [];
  readonly #levels: Level[] = [];
  readonly #theory: Theory;
  /** How much of the trail has been propagated, and how much needs no further decision. */
  #propagated = 0;
  #justified = 0;
  #bump = 1;

  constructor(
    readonly formulas: Formulas,
    goal: Formula,
  ) {
    this.#assign(this.#literal(goal));
    for (let variable = 0; variable < this.#nodes.length; variable++) this.#encode(variable);
    const inequalities = this.#nodes.filter((node) => node.kind === "inequality");
    this.#theory = Differences.of(inequalities, formulas.budget) ?? new Simplex(formulas.budget);
    this.#chainBounds();
  }

  run(): Solution | undefined {
    for (;;) {
      const conflict = this.#propagate();
      if (conflict) {
        if (!this.#learn(conflict)) return undefined;
        continue;
      }
      const decision = this.#nextDecision();
      if (decision === undefined) return this.#solution();
      this.#levels.push({ trail: this.#trail.length, justified: this.#justified, theory: this.#theory.mark });
      this.#assign(decision);
    }
  }

  #literal(formula: Formula): Literal {
    let variable = this.#numbers.get(formula >> 1);
    if (variable === undefined) {
      variable = this.#nodes.push(this.formulas.node(formula)) - 1;
      this.#numbers.set(formula >> 1, variable);
      this.#truth.push(0, 0);
      this.#watches.push([], []);
      this.#activity.push(0);
      this.#depth.push(0);
      this.#reason.push(undefined);
    }
    return 2 * variable + (formula & 1);
  }

  #encode(variable: number): void {
    const [node, self] = [this.#nodes[variable], 2 * variable];
    const args = node.kind === "and" ? node.args.map((arg) => this.#literal(arg)) : [];
    this.#args.push(args);
    this.formulas.budget.spend(60 + 30 * args.length);
    if (node.kind === "and") {
      for (const arg of args) this.#watch([negation(self), arg]);
      if (args.length > 0) this.#watch([self, ...args.map(negation)]);
    } else if (node.kind === "inequality") {
      for (const real of node.sum.keys()) {
        const definition = this.formulas.definition(real);
        if (definition === ALWAYS) continue;
        for (const either of [self, negation(self)]) this.#watch([either, this.#literal(definition)]);
      }
    }
  }

  /** Of two bounds on one sum, the tighter implies the looser. */
  #chainBounds(): void {
    const bySum = new Map<Combination, [Inequality, Literal][]>();
    for (const [variable, node] of this.#nodes.entries()) {
      if (node.kind === "inequality") cached(bySum, node.sum, () => []).push([node, 2 * variable]);
    }
    for (const bounds of bySum.values()) {
      bounds.sort(([a], [b]) => a.limit.compare(b.limit) || Number(b.strict) - Number(a.strict));
      for (let i = 1; i < bounds.length; i++) this.#watch([negation(bounds[i - 1][1]), bounds[i][1]]);
    }
  }

  #watch(clause: Clause): void {
    this.#watches[clause[0]].push(clause);
    this.#watches[clause[1]].push(clause);
  }

  #assign(literal: Literal, reason?: Clause): void {
    this.#truth[literal] = 1;
    this.#truth[negation(literal)] = -1;
    this.#depth[literal >> 1] = this.#levels.length;
    this.#reason[literal >> 1] = reason;
    this.#trail.push(literal);
  }

  /** Draws all consequences; gives a clause that is false, if it meets one. */
  #propagate(): Clause | undefined {
    while (this.#propagated < this.#trail.length) {
      const literal = this.#trail[this.#propagated++];
      const node = this.#nodes[literal >> 1];
      const clash = node.kind === "inequality" && this.#theory.assume(node, (literal & 1) === 0, literal);
      const conflict = clash ? clash.map(negation) : this.#visitWatchers(negation(literal));
      if (conflict) return conflict;
    }
    return this.#theory.check()?.map(negation);
  }

  #visitWatchers(falsified: Literal): Clause | undefined {
    const [watchers, truth] = [this.#watches[falsified], this.#truth];
    this.formulas.budget.spend(6 + 6 * watchers.length);
    for (let i = watchers.length - 1; i >= 0; i--) {
      const clause = watchers[i];
      if (clause[0] === falsified) [clause[0], clause[1]] = [clause[1], falsified];
      if (truth[clause[0]] > 0) continue;
      let other = 2;
      while (other < clause.length && truth[clause[other]] < 0) other++;
      if (other < clause.length) {
        [clause[1], clause[other]] = [clause[other], falsified];
        this.#watches[clause[1]].push(clause);
        watchers[i] = watchers[watchers.length - 1];
        watchers.pop();
      } else if (truth[clause[0]] < 0) return clause;
      else this.#assign(clause[0], clause);
    }
    return undefined;
  }

  #nextDecision(): Literal | undefined {
    for (; this.#justified < this.#trail.length; this.#justified++) {
      const literal = this.#trail[this.#justified];
      const args = this.#args[literal >> 1];
      if ((literal & 1) === 0 || args.length === 0) continue;
      this.formulas.budget.spend(args.length);
      if (args.some((arg) => this.#truth[arg] < 0)) continue;
      return this.#likeliest(args.filter((arg) => this.#truth[arg] === 0).map(negation));
    }
    return undefined;
  }

  /** The most active of `literals`, among those that the theory takes as it stands if there are any. */
  #likeliest(literals: readonly Literal[]): Literal {
    this.formulas.budget.spend(4 * literals.length);
    const fitting = literals.filter((literal) => {
      const node = this.#nodes[literal >> 1];
      return node.kind !== "inequality" || this.#theory.fits(node, (literal & 1) === 0);
    });
    const candidates = fitting.length > 0 ? fitting : literals;
    return candidates.reduce((a, b) => (this.#activity[b >> 1] > this.#activity[a >> 1] ? b : a));
  }

  /** Learns the clause at the first unique implication point and jumps back; false if nothing is left to try. */
  #learn(conflict: Clause): boolean {
    const depthOf = (literal: Literal) => this.#depth[literal >> 1];
    const depth = conflict.reduce((deepest, literal) => Math.max(deepest, depthOf(literal)), 0);
    if (depth === 0) return false;
    const seen = new Set<number>();
    const earlier: Literal[] = [];
    let position = this.#trail.length;
    for (let clause = conflict, open = 0; ; clause = this.#reason[this.#trail[position] >> 1] as Clause) {
      this.formulas.budget.spend(15 * clause.length);
      for (const literal of clause) {
        if (seen.has(literal >> 1) || depthOf(literal) === 0) continue;
        seen.add(literal >> 1);
        this.#activity[literal >> 1] += this.#bump;
        if (depthOf(literal) === depth) open++;
        else earlier.push(literal);
      }
      do position--;
      while (!seen.has(this.#trail[position] >> 1));
      if (--open === 0) break;
    }
    const learned = [negation(this.#trail[position]), ...earlier.sort((a, b) => depthOf(b) - depthOf(a))];
    this.#jumpTo(learned.length > 1 ? depthOf(learned[1]) : 0);
    if (learned.length > 1) this.#watch(learned);
    this.#assign(learned[0], learned);
    this.#favourRecentConflicts();
    return true;
  }

  #jumpTo(depth: number): void {
    const [level] = this.#levels.splice(depth);
    for (const literal of this.#trail.splice(level.trail)) this.#truth[literal] = this.#truth[negation(literal)] = 0;
    this.#propagated = level.trail;
    this.#justified = level.justified;
    this.#theory.undo(level.theory);
  }

  #favourRecentConflicts(): void {
    this.#bump *= ACTIVITY_GROWTH;
    if (this.#bump < ACTIVITY_CEILING) return;
    for (let variable = 0; variable < this.#activity.length; variable++) this.#activity[variable] /= this.#bump;
    this.#bump = 1;
  }

  #solution(): Solution {
    const reals = this.#theory.solution();
    return {
      holds: (flag) => {
        const variable = this.#numbers.get(flag >> 1);
        const raised = flag >> 1 === ALWAYS >> 1 || (variable !== undefined && this.#truth[2 * variable] > 0);
        return raised === ((flag & 1) === 0);
      },
      real: (real) => reals.get(real) ?? Value.ZERO,
      supremum: (high, low) => this.#theory.supremum(high, low),
    };
  }
}

/** Values that make `goal` true; undefined if there are none. Complete and exact, and exponential at worst. */
export function satisfy(formulas: Formulas, goal: Formula): Solution | undefined {
  return goal === NEVER ? undefined : new Search(formulas, goal).run();
}
