/** Shortest ways to a final state. */
import { graphOf } from "../../algebra/graph";
import { type Automaton, positionsWhere, sourcesOf } from "../automaton";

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

/** A shortest path to a final state from one of `starts`, which must all have one. */
export function pathToFinal(automaton: Automaton, starts: Iterable<number>): { start: number; transitions: number[] } {
  const { offset, target } = automaton;
  const distance = distancesToFinal(automaton);
  const start = [...starts].reduce((best, state) => (distance[state] < distance[best] ? state : best));
  const transitions: number[] = [];
  for (let state = start; distance[state] > 0; ) {
    let t = offset[state];
    while (distance[target[t]] !== distance[state] - 1) t++;
    transitions.push(t);
    state = target[t];
  }
  return { start, transitions };
}
