/**
 * Finds the *resources* of a model, such as its machines: a finite cell in each control state, such that each step
 * takes the one to the next and the output follows it. Under a supervisor, a machine has other cells in each state.
 */

import type { Budget } from "../budget/budget";
import type { Value } from "../numbers/value";
import { FINITE } from "../semantics/support";
import { range } from "../util/lists";
import { Effects } from "./effects";
import type { Problem } from "./problem";
import type { ControlEdge } from "./timing/control";

export interface Resource {
  readonly cellIn: (state: number) => number;
  /** By edge: what it gains at least. */
  readonly gains: readonly Value[];
}

/** By control state: the cells that are still possible. */
type Domains = (readonly number[])[];

/** The most steps that a resource may take to show in the output. */
const LONGEST_DELAY = 32;

class ResourceSearch {
  readonly #effects: Effects;

  constructor(
    readonly problem: Problem,
    readonly edges: readonly ControlEdge[],
    readonly budget: Budget,
  ) {
    this.#effects = new Effects(problem, budget);
  }

  /** The finite cells that show in the output some fixed number of steps later, on each word that is accepted then. */
  shown(): Domains {
    const { machine, width } = this.problem.system;
    const { states, lasting, followsSupports, initial } = this.problem.tightest.control;
    this.budget.spend(states.length * width);
    const variables = range(machine.variables.length);
    const atStart = variables.filter((cell) => machine.initial.every(({ state }) => !state.isEpsilon(cell)));
    const finite = states.map(({ config }, state) => {
      if (followsSupports) return range(width).filter((cell) => lasting[state] && config?.state[cell] === FINITE);
      return initial.includes(state) ? atStart : variables;
    });
    const mayAccept = (state: number) => lasting[state] && states[state].outputs?.includes(FINITE) !== false;
    let domains = this.#where(finite, (edge, cell) => !mayAccept(edge.to) || this.#effects.of(edge, cell).shows);
    const count = (all: Domains) => all.reduce((sum, { length }) => sum + length, 0);
    for (let delay = 1; delay < LONGEST_DELAY && count(domains) < count(finite); delay++) {
      const later = domains;
      domains = this.#where(finite, (edge, cell) => this.#leadsInto(edge, cell, later[edge.to]));
      if (domains.join(";") === later.join(";")) break;
    }
    return domains;
  }

  /** The resource with these cells, if they are one. */
  resourceOf(cellIn: (state: number) => number, domains: Domains): Resource | undefined {
    const gains: Value[] = [];
    for (const edge of this.edges) {
      const { from, to } = edge;
      this.budget.spend();
      const gain = domains[from].includes(cellIn(from)) && this.#effects.of(edge, cellIn(from)).gains.get(cellIn(to));
      if (!gain) return undefined;
      gains.push(gain);
    }
    return { cellIn, gains };
  }

  /** One cell of each domain such that they make a resource, by arc consistency and backtracking. */
  solve(given: Domains, budget: Budget): Domains | undefined {
    const domains = given.slice();
    for (let changed = true; changed; ) {
      changed = false;
      for (const edge of this.edges) {
        const { from, to } = edge;
        budget.spend(2 + domains[from].length * domains[to].length);
        const sources = domains[from].filter((cell) => this.#leadsInto(edge, cell, domains[to]));
        changed ||= sources.length < domains[from].length;
        domains[from] = sources;
        const targets = domains[to].filter((cell) =>
          sources.some((own) => this.#effects.of(edge, own).gains.has(cell)),
        );
        changed ||= targets.length < domains[to].length;
        domains[to] = targets;
        if (targets.length === 0) return undefined;
      }
    }
    const open = this.edges.find(({ to }) => domains[to].length > 1)?.to;
    if (open === undefined) return domains;
    for (const cell of domains[open]) {
      const solution = this.solve(domains.with(open, [cell]), budget);
      if (solution) return solution;
    }
    return undefined;
  }

  #leadsInto(edge: ControlEdge, cell: number, targets: readonly number[]): boolean {
    const { gains } = this.#effects.of(edge, cell);
    return targets.some((target) => gains.has(target));
  }

  /** The cells of `domains` that pass `test` on every edge out of their state. */
  #where(domains: Domains, test: (edge: ControlEdge, cell: number) => boolean): Domains {
    const kept = domains.slice();
    for (const edge of this.edges) {
      this.budget.spend(2 * kept[edge.from].length);
      kept[edge.from] = kept[edge.from].filter((cell) => test(edge, cell));
    }
    return kept;
  }
}

/** The edges of the tightest control that long words can take. */
export function lastingEdges({ tightest: { control } }: Problem): ControlEdge[] {
  return control.edges.filter(({ from }) => !control.followsSupports || control.lasting[from] === 1);
}

/** The resources that were found along `edges`, which no run leaves. */
export function resourcesOf(problem: Problem, edges: readonly ControlEdge[], budget: Budget): Resource[] {
  if (edges.length === 0) return [];
  const search = new ResourceSearch(problem, edges, budget);
  const domains = search.shown();
  const root = edges[0].from;
  return domains[root].flatMap((cell) => {
    const own = search.resourceOf(() => cell, domains);
    if (own) return [own];
    const solution = budget.within(budget.workLeft / 2, (part) => search.solve(domains.with(root, [cell]), part));
    const found = solution && search.resourceOf((state) => solution[state][0], solution);
    return found ? [found] : [];
  });
}
