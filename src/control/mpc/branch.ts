/**
 * Branch and bound over the switches of a programme, with exact linear programmes as bounds. It needs no window and
 * no big constant, so it is right for numbers of any size; but it is slower than HiGHS's own search.
 */
import { Value } from "../../numbers/value";
import type { Affine } from "../../solver/lp/affine";
import type { Failure, Solver } from "../../solver/lp/highs";
import { minimise } from "../../solver/lp/vertex";
import { type Alternatives, ON, type Programme, type Row, type Switch, siblingRows } from "./programme";

/** An exact solution of a programme. */
export interface Solution {
  readonly on: ReadonlySet<Switch>;
  readonly point: readonly Value[];
  readonly cost: Value;
}

/** A set of settings of the switches: those that are not ruled out yet. */
type Open = ReadonlySet<Switch>;

/** `open` without the switches that could only be on together with one that is ruled out. */
function narrowed({ implications }: Programme, open: Set<Switch>): Open {
  const follow = (these: readonly Switch[], need: readonly Switch[]) => {
    if (!need.some((s) => open.has(s))) for (const s of these) open.delete(s);
  };
  for (let size = Infinity; open.size < size; ) {
    size = open.size;
    for (const { left, right, equal } of implications) {
      follow(left, right);
      if (equal) follow(right, left);
    }
  }
  return open;
}

/** Keeps the best solution of one programme. Only exact solutions are kept and compared. */
export class Search {
  /** "infeasible" while there is none below the cutoff. */
  result: Solution | Failure = "infeasible";
  readonly #siblings: Row[][];
  readonly #groups: Alternatives[];

  constructor(
    readonly solver: Solver,
    readonly programme: Programme,
    /** A point near the solutions, from which times are measured. */
    readonly near: readonly Value[],
    /** Only solutions that cost less are of interest. */
    public cutoff: Value,
  ) {
    this.#siblings = siblingRows(programme);
    this.#groups = [...new Set(programme.alternatives)].filter((group) => group !== undefined);
  }

  /**
   * A lower bound on the cost within `open`, and a point that attains it. If `open` is a single setting, the bound is
   * its true cost, and the solution is kept.
   */
  bound(open: Open): { cost: Value; point: readonly Value[] | Failure } {
    const { programme } = this;
    const point = minimise(this.solver, programme.objective, this.#sureRows(open), this.near);
    let cost =
      point === "unbounded" ? Value.EPSILON : point === "infeasible" ? Value.TOP : programme.objective.at(point);
    for (const { switches } of this.#groups.filter(({ areMoves }) => areMoves)) {
      const costs = switches.filter((s) => open.has(s)).map((s) => programme.switchCosts.get(s) ?? Value.ZERO);
      cost = cost.plus(costs.reduce((a, b) => a.min(b)));
    }
    if (cost.compare(this.cutoff) < 0 && this.#undecided(open).length === 0) {
      this.cutoff = cost;
      this.result = typeof point === "string" ? point : { on: open, point, cost };
    }
    return { cost, point };
  }

  /** Goes through all settings, depth first, but for those that a bound rules out. */
  exhaust(): void {
    const stack = [new Set(this.programme.alternatives.keys())];
    for (let next = stack.pop(); next && this.result !== "unbounded"; next = stack.pop()) {
      const open = narrowed(this.programme, next);
      this.solver.budget.spend(this.programme.rows.length);
      if (!open.has(ON)) continue;
      const { cost, point } = this.bound(open);
      const ways = cost.compare(this.cutoff) < 0 ? this.#ways(open, point) : [];
      for (const way of ways.toReversed()) stack.push(new Set([...open].filter((s) => s === way || !ways.includes(s))));
    }
  }

  /** The groups that need a switch on and have several left, each as those switches. */
  #undecided(open: Open): Switch[][] {
    return this.#groups
      .filter(({ within }) => this.#isSure(within, open))
      .map(({ switches }) => switches.filter((s) => open.has(s)))
      .filter((left) => left.length > 1);
  }

  /** The alternatives to branch on: moves first, then a group that `point` cannot satisfy. Those it satisfies lead. */
  #ways(open: Open, point: readonly Value[] | Failure): Switch[] {
    const { rows, alternatives } = this.programme;
    const broken = new Set(
      typeof point === "string" ? [] : rows.filter(({ sum }) => sum.at(point).sign > 0).map(({ when }) => when),
    );
    const groups = this.#undecided(open);
    const ways =
      groups.find(([first]) => alternatives[first]?.areMoves) ??
      groups.find((switches) => switches.every((s) => broken.has(s))) ??
      groups[0];
    return ways.toSorted((a, b) => Number(broken.has(a)) - Number(broken.has(b)));
  }

  #isSure(when: Switch, open: Open): boolean {
    const { switches, within } = this.programme.alternatives[when] as Alternatives;
    return when === ON || (switches.every((s) => open.has(s) === (s === when)) && this.#isSure(within, open));
  }

  /** What holds in every setting: of rows that all the open alternatives have, the weakest. */
  #sureRows(open: Open): Affine[] {
    return this.#siblings.flatMap((rows) => {
      const { switches, within } = this.programme.alternatives[rows[0].when] as Alternatives;
      if (!this.#isSure(within, open)) return [];
      const strongest = (s: Switch) =>
        rows.reduce((most, { sum, when }) => (when === s ? most.max(sum.constant) : most), Value.EPSILON);
      const weakest = switches.reduce((least, s) => (open.has(s) ? least.min(strongest(s)) : least), Value.TOP);
      return weakest.isFinite ? rows[0].sum.withConstant(weakest) : [];
    });
  }
}
