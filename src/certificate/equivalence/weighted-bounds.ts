/**
 * Proves one max-plus automaton at most another by an invariant of their weight vectors x and y. The automata are not
 * reduced first, so that the invariant is about the very states that were given.
 */

import { sourcesOf } from "../../automata/automaton";
import { trim } from "../../automata/trim";
import type { Node } from "../../automata/weighted/frontier";
import { Inequality } from "../../automata/weighted/inequality";
import { admitsMultiple, hadamardPower, multiple } from "../../automata/weighted/power";
import { Refinement } from "../../automata/weighted/refinement";
import type { Offsets } from "../../automata/weighted/simulation";
import { trimmed, type WholeAutomaton } from "../../automata/weighted/whole";
import type { Budget } from "../../budget/budget";
import { graphOf, reachable } from "../../graph/graph";
import { KIND } from "../../invariant/equalities";
import { Value } from "../../numbers/value";
import { cached, positionsWhere, range } from "../../util/lists";
import { all, any, combined, compared, constant, ofKinds, shifted, TRUE } from "../terms";

/** `offset` plus the sum of y at `states`. */
interface Ceiling {
  readonly states: readonly number[];
  readonly offset: Value;
}

/** x is ε, or in one of the `cases`, `power` · x is at most each ceiling. */
export interface Bound {
  readonly power: number;
  readonly cases: readonly (readonly Ceiling[])[];
}

type Cases = (state: number) => Bound["cases"];
type Prover = (smaller: WholeAutomaton, larger: WholeAutomaton, budget: Budget) => Cases | undefined;

const HIGHEST_POWER = 12;

const ceilingsOf = ({ partners }: Offsets, state: number, { units }: WholeAutomaton): Ceiling[] =>
  partners[state].map((partner) => ({ states: [partner.state], offset: units.toValue(partner.offset) }));

const forwards: Prover = (smaller, larger, budget) => {
  const inequality = new Inequality(smaller, larger);
  const proof = inequality.bySimulation(budget).kind === "holds" ? inequality.proof : undefined;
  if (proof?.kind !== "simulation") return undefined;
  return (state) =>
    ceilingsOf(proof.offsets, state, smaller).map(({ states, offset }) => [{ states, offset: offset.negated() }]);
};

const backwards: Prover = (smaller, larger, budget) => {
  const inequality = new Inequality(smaller, larger);
  const proof = inequality.byBackwardSimulation(budget).kind === "holds" ? inequality.proof : undefined;
  return proof?.kind === "simulation" ? (state) => [ceilingsOf(proof.offsets, state, smaller)] : undefined;
};

function casesOfNodes(nodes: readonly Node[], { units }: WholeAutomaton): Cases {
  const byState = new Map<number, Node[]>();
  for (const node of nodes) cached(byState, node.state, () => []).push(node);
  return (state) =>
    (byState.get(state) ?? []).map(({ vector, weight }) =>
      vector.states.map((q, i) => ({ states: [q], offset: units.toValue(weight - vector.weights[i]) })),
    );
}

const byVectors: Prover = (smaller, larger, budget) => {
  const inequality = new Inequality(smaller, larger);
  const proof = inequality.bySearch(budget).kind === "holds" ? inequality.proof : undefined;
  return proof?.kind === "vectors" ? casesOfNodes(proof.nodes, smaller) : undefined;
};

const byRoundedVectors: Prover = (smaller, larger, budget) => {
  const refinement = new Refinement(smaller, larger);
  return refinement.counterexample(budget) ? undefined : casesOfNodes(refinement.kept, smaller);
};

/** `cases`, with each state of the larger side as those that it stands for. */
const renamed = (cases: Bound["cases"], statesOf: (state: number) => readonly number[]): Bound["cases"] =>
  cases.map((ceilings) => ceilings.map(({ states, offset }) => ({ states: states.flatMap(statesOf), offset })));

type Attempt = (
  smaller: WholeAutomaton,
  larger: WholeAutomaton,
  budget: Budget,
) => { power: number; cases: Cases } | undefined;

const plainly =
  (prove: Prover): Attempt =>
  (...given) => {
    const cases = prove(...given);
    return cases && { power: 1, cases };
  };

const byPowers: Attempt = (smaller, larger, budget) => {
  for (
    let power = 2;
    power <= HIGHEST_POWER && admitsMultiple(smaller, power) && admitsMultiple(larger, power);
    power++
  ) {
    const raised = hadamardPower(larger, power, budget);
    const { states } = trim(raised);
    const pair = [multiple(smaller, power), trimmed(raised), budget] as const;
    const cases = forwards(...pair) ?? backwards(...pair);
    if (cases) return { power, cases: (state) => renamed(cases(state), (q) => raised.multisets[states[q]]) };
  }
  return undefined;
};

/** Those that give the shortest invariants come first. */
const ATTEMPTS = [...[backwards, forwards, byRoundedVectors, byVectors].map(plainly), byPowers];

/** By state of `smaller`: its bound, unless no output reads it. Each way to find them has an equal share of `budget`. */
export function weightedBounds(
  smaller: WholeAutomaton,
  larger: WholeAutomaton,
  budget: Budget,
): (Bound | undefined)[] | undefined {
  const [ours, theirs] = [trim(smaller).states, trim(larger).states];
  const work = budget.workLeft / (2 * ATTEMPTS.length);
  for (const attempt of ATTEMPTS) {
    const found = budget.within(work, (share) => attempt(trimmed(smaller), trimmed(larger), share));
    if (!found) continue;
    const { stateCount, target, final } = smaller;
    const matters = reachable(
      graphOf(stateCount, target, sourcesOf(smaller)),
      positionsWhere(stateCount, (p) => final[p] > 0),
    );
    const bounds = range(stateCount).map((p): Bound | undefined => (matters[p] ? { power: 1, cases: [] } : undefined));
    for (const [i, p] of ours.entries())
      bounds[p] = { power: found.power, cases: renamed(found.cases(i), (q) => [theirs[q]]) };
    return bounds;
  }
  return undefined;
}

/** That `x` keeps to its bound. A ceiling is left out if `y` has no term for one of its states. */
export function boundText(bound: Bound | undefined, x: string, y: (state: number) => string | undefined): string {
  if (!bound) return TRUE;
  const { power, cases } = bound;
  const times = (count: number, term: string) =>
    count === 1 ? term : `(mp.times ${constant(Value.of(count))} ${term})`;
  const below = ({ states, offset }: Ceiling) => {
    if (!states.every(y)) return [];
    const parts = Array.from(new Set(states), (q) => times(states.filter((each) => each === q).length, y(q) as string));
    return compared(times(power, x), "<=", shifted(combined("sum", parts), offset));
  };
  return cases.length === 0 ? ofKinds(x, KIND.epsilon) : any(cases.map((ceilings) => all(ceilings.flatMap(below))));
}
