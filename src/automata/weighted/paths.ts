/** Shortest ways to a final state. */

import { graphOf } from "../../graph/graph";
import { positionsWhere } from "../../util/lists";
import { type Automaton, sourcesOf } from "../automaton";

/** By state: the fewest transitions to a final state, or −1 if there is no way. O(states + transitions). */
export function distancesToFinal(automaton: Automaton): Int32Array {
  const { stateCount, final } = automaton;
  const { offset, target } = graphOf(stateCount, automaton.target, sourcesOf(automaton));
  const distance = new Int32Array(stateCount).fill(-1);
  const queue = Array.from(positionsWhere(stateCount, (state) => final[state] !== 0));
  for (const state of queue) distance[state] = 0;
  for (const state of queue) {
    for (let arc = offset[state]; arc < offset[state + 1]; arc++) {
      if (distance[target[arc]] >= 0) continue;
      distance[target[arc]] = distance[state] + 1;
      queue.push(target[arc]);
    }
  }
  return distance;
}

/** The transitions of a shortest path from `start` to a final state, given `distancesToFinal`. There must be one. */
export function towardsFinal({ offset, target }: Automaton, distance: Int32Array, start: number): number[] {
  const transitions: number[] = [];
  for (let state = start; distance[state] > 0; ) {
    let t = offset[state];
    while (distance[target[t]] !== distance[state] - 1) t++;
    transitions.push(t);
    state = target[t];
  }
  return transitions;
}

/** The same from the nearest of `starts`. */
export function pathToFinal(automaton: Automaton, starts: readonly number[]): number[] {
  const distance = distancesToFinal(automaton);
  const nearest = starts.reduce((best, state) => (distance[state] < distance[best] ? state : best));
  return towardsFinal(automaton, distance, nearest);
}
