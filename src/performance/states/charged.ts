/** The steps of a max-plus linear system, each made earlier by a rate, in whole numbers within a window of time. */

import type { Budget } from "../../budget/budget";
import { commonDenominator, type Value } from "../../numbers/value";
import { FINITE } from "../../semantics/support";
import { range } from "../../util/lists";
import { Effects } from "../effects";
import type { Problem } from "../problem";
import type { Ranked } from "./frontier";

/** Only states of one `shape` are compared. */
export interface Placed extends Ranked {
  readonly shape: string | number;
}

export interface ChargedSteps<T extends Placed> {
  readonly starts: readonly T[];
  /** Undefined if an accepted output has dropped out of the window. */
  after(state: T): readonly T[] | undefined;
}

/** Its `shape` is the control state, and `near` has the times of that state's finite cells, which are exact. */
type Vector = Placed & { readonly shape: number };

interface Matrix {
  readonly to: number;
  /** Source, target and weight of each entry in a row. */
  readonly entries: readonly number[];
  /** The sources that an output follows; absent if no long word is accepted after this step. */
  readonly shown?: readonly number[];
}

/** Before the window, which begins at 0. */
const LOST = -1;
const NO_TIMES: readonly Value[] = [];

function vectorOf(shape: number, near: readonly number[]): Vector {
  return { shape, near, times: NO_TIMES, total: near.reduce((a, b) => a + b, 0) };
}

/** The times after `matrix`, none later than `top`. */
function applied({ entries }: Matrix, times: readonly number[], count: number, top: number): number[] {
  const next = new Array<number>(count).fill(LOST);
  for (let i = 0; i < entries.length; i += 3) {
    const time = times[entries[i]];
    if (time !== LOST) next[entries[i + 1]] = Math.max(next[entries[i + 1]], Math.min(time + entries[i + 2], top));
  }
  return next;
}

/**
 * Gives the steps for a window of each size up to `widest`. Undefined unless the system is linear and has one run per
 * word from each start, and the numbers fit into doubles.
 */
export function chargedMatrices(
  problem: Problem,
  rate: Value,
  widest: Value,
  budget: Budget,
): ((size: Value) => ChargedSteps<Vector>) | undefined {
  const { system, tightest, heaviest } = problem;
  const { states, edges, initial, lasting, followsSupports } = tightest.control;
  if (!tightest.isLinear || !followsSupports || system.machine.controlled.length > 0) return undefined;
  if (new Set(edges.map(({ from, letter }) => `${from} ${letter}`)).size < edges.length) return undefined;
  budget.spend(states.length * system.width);
  const cells = states.map(({ config }) => range(system.width).filter((cell) => config?.state[cell] === FINITE));
  const effects = new Effects(problem, budget);
  const arcs = edges.map((edge) => {
    const due = rate.times(system.reward(edge.letter));
    return cells[edge.from].flatMap((cell, source) =>
      Array.from(effects.of(edge, cell).gains, ([later, gain]) => ({
        source,
        target: cells[edge.to].indexOf(later),
        weight: gain.minus(due),
      })).filter(({ target }) => target >= 0),
    );
  });
  const numbers = [heaviest, widest, ...arcs.flat().map(({ weight }) => weight)];
  const scale = commonDenominator(numbers);
  const whole = (value: Value) => Number(value.scaled(scale));
  if (!numbers.every((value) => Number.isSafeInteger(2 * whole(value)))) return undefined;
  const matrices = states.map((): Matrix[] => []);
  for (const [i, edge] of edges.entries()) {
    const { from, to } = edge;
    const shown = range(cells[from].length).filter((source) => effects.of(edge, cells[from][source]).shows);
    matrices[from].push({
      to,
      entries: arcs[i].flatMap(({ source, target, weight }) => [source, target, whole(weight)]),
      shown: lasting[to] && states[to].outputs?.includes(FINITE) !== false ? shown : undefined,
    });
  }
  return (size) => {
    const top = whole(size);
    return {
      starts: initial.map((state) => vectorOf(state, new Array(cells[state].length).fill(top))),
      after({ shape, near }) {
        if (matrices[shape].some(({ shown }) => shown?.every((source) => near[source] === LOST))) return undefined;
        return matrices[shape].map((matrix) => {
          budget.spend(matrix.entries.length / 6);
          return vectorOf(matrix.to, applied(matrix, near, cells[matrix.to].length, top));
        });
      },
    };
  };
}
