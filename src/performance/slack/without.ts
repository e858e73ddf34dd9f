/** The cycle time once a critical arc is gone. */

import type { Budget } from "../../budget/budget";
import { type CycleRatios, largestCycleRatio } from "../../graph/cycles/ratios";
import { ArcRemoval } from "../../graph/cycles/removal";
import type { Value } from "../../numbers/value";
import { gather } from "../../util/lists";
import type { EventNetwork, Unfolded } from "./network";

/** By critical arc of `network`. `ratios` is of its `graph`. */
export function cycleTimesWithout(
  network: EventNetwork,
  graph: Unfolded,
  ratios: CycleRatios,
  budget: Budget,
): Map<number, Value> {
  const leader = ratios.largest();
  if (leader < 0) return new Map();
  const cycleTime = ratios.ratio(leader);
  const critical = gather(
    graph.original,
    ratios.criticalArcs((component) => ratios.compare(component, leader) === 0),
  );
  const without = new Map(Array.from(critical, (arc) => [arc, cycleTime]));
  const afresh = (arc: number) => largestCycleRatio(network.graph(arc), budget).ratio;
  if (!network.isWhole) {
    // One critical circuit stays, and counts, unless the arc is on it or joins it to a start or an output.
    const circuit = ratios.circuit(leader);
    const needed = new Set([...gather(graph.original, circuit), ...network.pathThrough(graph.from[circuit[0]])]);
    for (const arc of needed) if (without.has(arc)) without.set(arc, afresh(arc));
    return without;
  }
  const elsewhere = ratios.ratio(ratios.largest((component) => component !== leader));
  const removal = new ArcRemoval(ratios, leader, budget);
  // Only an arc that lies on every critical circuit gains anything. Each is its own only copy here.
  let open = elsewhere.equals(cycleTime) ? [] : Array.from(ratios.circuit(leader));
  for (let arc = open.pop(); arc !== undefined; arc = open.pop()) {
    const found = removal.without(arc);
    without.set(arc, found?.ratio.max(elsewhere) ?? afresh(arc));
    const passed = found?.ratio.equals(cycleTime) && new Set(found.circuit);
    if (passed) open = open.filter((each) => passed.has(each));
  }
  return without;
}
