/**
 * A beam search for fast or slow repeated words. Times far behind are moved up, so that states recur. That proves
 * nothing: it proposes words, whose cycle times are then computed.
 */

import type { Budget } from "../../budget/budget";
import { Value } from "../../numbers/value";
import { setKey } from "../../semantics/shift";
import { cached, range } from "../../util/lists";
import { graphOfSteps, heaviestCircuit, lightestCircuit } from "../paths";
import type { Problem } from "../problem";
import { type Lasso, unpinned } from "../words";
import { exactFrontiers, type Frontier, timesOf } from "./frontier";
import { Window } from "./window";

const FIRST_WIDTH = 4;
const LEAST_DEPTH = 60;
/** The window is this many times the largest weight, or constant in a comparison. */
const WINDOW = Value.of(4);

interface Node {
  readonly frontier: Frontier;
  /** How late its times are on average, against the latest. */
  readonly mean: number;
  steps?: readonly Step[];
}

interface Step {
  readonly from: number;
  readonly to: number;
  readonly letter: number;
  readonly shift: Value;
}

/** After each of ever wider searches, the slowest (1) or fastest (−1) words among the states so far, if those are new. */
export function* beamWords(problem: Problem, sign: 1 | -1, rate: Value, budget: Budget): Generator<Lasso> {
  const { system } = problem;
  const frontiers = exactFrontiers(problem, budget);
  const window = new Window("upper", problem.largestConstant.times(WINDOW), problem.reach, new Uint8Array());
  const [nodes, numbers, accepting] = [[] as Node[], new Map<string, number>(), [] as number[]];
  const numberOf = (frontier: Frontier) => {
    const key = setKey(frontier);
    budget.spend(key.length);
    return cached(numbers, key, () => {
      const times = frontier.flatMap(timesOf).filter((time) => time.isFinite);
      const mean = times.reduce((sum, time) => sum + time.toNumber(), 0) / times.length;
      if (frontiers.outcome(frontier).accepted) accepting.push(nodes.length);
      budget.hold(nodes.length);
      return nodes.push({ frontier, mean: mean || 0 }) - 1;
    });
  };
  const stepsFrom = (from: number) =>
    range(system.machine.letters.length).flatMap((letter) => {
      const { frontier, shift } = window.settle(frontiers.after(nodes[from].frontier, { letter }));
      return frontier.length === 0 ? [] : [{ from, to: numberOf(frontier), letter, shift }];
    });
  const start = numberOf(window.settle(window.start(frontiers.initial)).frontier);
  const due = system.machine.letters.map((_, letter) => rate.times(system.reward(letter)).toNumber());
  let last: Value | undefined;
  for (let width = FIRST_WIDTH; ; width *= 2) {
    const known = nodes.length;
    // By node: how far behind `rate` the word that leads there is.
    let layer: [node: number, delay: number][] = [[start, 0]];
    for (let depth = 0; depth < LEAST_DEPTH + width; depth++) {
      const next = new Map<number, number>();
      for (const [node, delay] of layer) {
        nodes[node].steps ??= stepsFrom(node);
        for (const { to, letter, shift } of nodes[node].steps) {
          budget.spend(2);
          const own = delay + shift.toNumber() - due[letter];
          if (!(sign * own <= sign * (next.get(to) ?? Number.NaN))) next.set(to, own);
        }
      }
      const score = ([node, delay]: (typeof layer)[number]) => sign * (delay + nodes[node].mean / 2);
      layer = [...next].sort((a, b) => score(b) - score(a)).slice(0, width);
    }
    const steps = nodes.flatMap((node) => node.steps ?? []);
    const graph = graphOfSteps(nodes.length, [start], steps, (letter) => system.reward(letter));
    const { value, lasso } = (sign > 0 ? heaviestCircuit : lightestCircuit)(graph, accepting, budget);
    if (lasso && !last?.equals(value)) yield unpinned(lasso);
    last = value;
    if (nodes.length === known && width > known) return;
  }
}
