/**
 * A search in which each lead is rounded down to one of a few thresholds, or dropped. It is finite, and since
 * rounding only weakens the larger automaton, a search without an alarm is a proof. An alarm is a counterexample,
 * or else the larger automaton has a path that answers it, whose leads become thresholds. This is abstraction
 * refinement, after Clarke, Grumberg, Jha, Lu and Veith (2000), CAV.
 */

import type { Budget } from "../../budget/budget";
import { cached } from "../../util/lists";
import { firstTransition } from "../automaton";
import { Frontier, type Node, pathTo } from "./frontier";
import { distancesToFinal, towardsFinal } from "./paths";
import type { Offsets } from "./simulation";
import { Reader, type Vector } from "./vector";
import { UNBOUNDED, type Whole, type WholeAutomaton, wholes } from "./whole";

const ALARMS_PER_ROUND = 20;
/** How many answers are followed at a time. */
const BEAM = 30;
/** What an answer pays for a new threshold, and for the first one of a pair of states. */
const [NEW_THRESHOLD, NEW_PAIR] = [1, 3];

/** One point on an accepting path of the smaller automaton. */
interface Point {
  readonly state: number;
  readonly weight: Whole;
  /** The letter that led here. */
  readonly letter: number;
  /** The vector of the larger automaton, without rounding and with it. */
  readonly exact: Vector;
  readonly rounded: Vector;
}

/** A path of the larger automaton that can still end at least as heavy as the one that it answers. */
interface Answer {
  readonly state: number;
  readonly weight: Whole;
  /** What it has to spare. */
  readonly surplus: Whole;
  readonly cost: number;
  /** Absent where it starts, from an initial state or from an entry that rounding has kept. */
  readonly before?: Answer;
}

const ascending = (a: Whole, b: Whole): number => (a < b ? -1 : a > b ? 1 : 0);

/** The best `BEAM` different ones of `answers`. */
function cheapest(answers: Answer[]): Answer[] {
  const best: Answer[] = [];
  for (const answer of answers.sort((a, b) => a.cost - b.cost || ascending(a.surplus, b.surplus))) {
    if (best.some(({ state, weight }) => state === answer.state && weight === answer.weight)) continue;
    if (best.push(answer) === BEAM) break;
  }
  return best;
}

/** It keeps its thresholds, so a call that runs out of budget is not wasted. */
export class Refinement {
  /** The nodes of the latest search. Once there is no counterexample, they are the proof. */
  kept: readonly Node[] = [];
  /** By state of the smaller automaton and then of the larger one, in descending order. */
  readonly #thresholds = new Map<number, Map<number, Whole[]>>();
  readonly #distance: Int32Array;

  /** `smaller` is trim, and `future` is a simulation of it by `larger`. */
  constructor(
    readonly smaller: WholeAutomaton,
    readonly larger: WholeAutomaton,
    readonly future?: Offsets,
  ) {
    this.#distance = distancesToFinal(smaller);
  }

  /** A word that weighs more in the smaller automaton; undefined once it is proved that there is none. */
  counterexample(budget: Budget): number[] | undefined {
    const reader = new Reader(this.larger, budget);
    for (let alarms = this.#alarms(budget); alarms.length > 0; alarms = this.#alarms(budget)) {
      for (const alarm of alarms) {
        const points = this.#pathThrough(alarm, reader);
        const { state, weight, exact, rounded } = points[points.length - 1];
        const total = weight + this.smaller.finalWeight[state];
        if (reader.output(exact) < total) return points.slice(1).map(({ letter }) => letter);
        if (reader.output(rounded) < total) this.#learn(points, this.#bestAnswer(points, total, budget));
      }
    }
    return undefined;
  }

  #round(state: number, weight: Whole, { states, weights }: Vector): Vector {
    const known = this.#thresholds.get(state);
    const result = { states: [] as number[], weights: wholes(0) };
    for (let i = 0; known && i < states.length; i++) {
      const threshold = known.get(states[i])?.find((lead) => lead <= weights[i] - weight);
      if (threshold === undefined) continue;
      result.states.push(states[i]);
      result.weights.push(weight + threshold);
    }
    return result;
  }

  /** The first nodes at which the rounded vector has no entry left, or too small an output. */
  #alarms(budget: Budget): Node[] {
    const frontier = new Frontier(this.smaller, this.larger, budget, this.future);
    const alarms: Node[] = [];
    for (const node of frontier.nodes()) {
      if (frontier.isSimulated(node)) continue;
      budget.spend(4 + 2 * node.vector.states.length);
      node.vector = this.#round(node.state, node.weight, node.vector);
      if (node.vector.states.length > 0 && frontier.excessAt(node) <= 0) frontier.keep(node);
      else if (alarms.push(node) === ALARMS_PER_ROUND) break;
    }
    this.kept = frontier.kept;
    return alarms;
  }

  /** The path of `node`, and on from there to the nearest final state. */
  #pathThrough(node: Node, reader: Reader): Point[] {
    const { smaller } = this;
    let root = node;
    while (root.parent) root = root.parent;
    const path = pathTo(node).concat(towardsFinal(smaller, this.#distance, node.state));
    smaller.units.requireRoom(8 * path.length + 16);
    const rounded = this.#round(root.state, root.weight, reader.start);
    const points: Point[] = [{ state: root.state, weight: root.weight, letter: -1, exact: reader.start, rounded }];
    for (const t of path) {
      const last = points[points.length - 1];
      const [state, weight, letter] = [smaller.target[t], last.weight + smaller.weight[t], smaller.letter[t]];
      const rounded = this.#round(state, weight, reader.after(last.rounded, letter));
      points.push({ state, weight, letter, exact: reader.after(last.exact, letter), rounded });
    }
    return points;
  }

  #forEachStep(state: number, wanted: number, budget: Budget, visit: (to: number, weight: Whole) => void): void {
    const { offset, letter, target, weight } = this.larger;
    for (let t = firstTransition(this.larger, state, wanted); t < offset[state + 1] && letter[t] === wanted; t++) {
      budget.spend(4);
      visit(target[t], weight[t]);
    }
  }

  /** By point and state of the larger automaton: the weight with which a path has to be there to end at `total`. */
  #needs(points: readonly Point[], total: Whole, budget: Budget): Map<number, Whole>[] {
    const { final, finalWeight } = this.larger;
    const needs = points.map(() => new Map<number, Whole>());
    const last = points.length - 1;
    for (const state of points[last].exact.states) if (final[state]) needs[last].set(state, total - finalWeight[state]);
    for (let i = last - 1; i >= 0; i--) {
      for (const state of points[i].exact.states) {
        this.#forEachStep(state, points[i + 1].letter, budget, (to, weight) => {
          const later = needs[i + 1].get(to);
          if (later === undefined || later - weight >= (needs[i].get(state) ?? UNBOUNDED)) return;
          needs[i].set(state, later - weight);
        });
      }
    }
    return needs;
  }

  /**
   * An answer to the path of `points` that takes few new thresholds. Any answer would be sound, but the cheapest
   * tends to follow the states that are copies of the path's own, at a steady lead, so that few rounds are needed.
   */
  #bestAnswer(points: readonly Point[], total: Whole, budget: Budget): Answer {
    const needs = this.#needs(points, total, budget);
    let beam: Answer[] = [];
    for (const [i, point] of points.entries()) {
      const answers: Answer[] = [];
      const offer = (state: number, weight: Whole, before?: Answer) => {
        const need = needs[i].get(state);
        if (need === undefined || weight < need) return;
        const known = this.#thresholds.get(point.state)?.get(state);
        const price = !known ? NEW_PAIR : known.includes(weight - point.weight) ? 0 : NEW_THRESHOLD;
        answers.push({ state, weight, surplus: weight - need, cost: (before?.cost ?? 0) + price, before });
      };
      const { states, weights } = i === 0 ? point.exact : point.rounded;
      for (const [j, state] of states.entries()) offer(state, weights[j]);
      for (const before of beam) {
        this.#forEachStep(before.state, point.letter, budget, (to, weight) =>
          offer(to, before.weight + weight, before),
        );
      }
      budget.spend(8 * answers.length);
      beam = cheapest(answers);
    }
    return beam[0];
  }

  #learn(points: readonly Point[], best: Answer): void {
    for (let answer: Answer | undefined = best, i = points.length - 1; answer; answer = answer.before, i--) {
      const byState = cached(this.#thresholds, points[i].state, () => new Map<number, Whole[]>());
      const known = cached(byState, answer.state, () => []);
      const lead = answer.weight - points[i].weight;
      if (known.includes(lead)) continue;
      known.push(lead);
      known.sort((a, b) => ascending(b, a));
    }
  }
}
