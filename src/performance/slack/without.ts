/** The cycle time once a critical arc is gone. */

import type { Budget } from "../../budget/budget";
import { type CycleRatios, largestCycleRatio } from "../../graph/cycles/ratios";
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
  const cycleTime = ratios.ratio(leader);
  const critical = gather(
    graph.original,
    ratios.criticalArcs((component) => ratios.compare(component, leader) === 0),
  );
  const without = new Map(Array.from(critical, (arc) => [arc, cycleTime]));
  // Only an arc on every critical circuit gains anything, unless it is what joins a circuit to a start or an output.
  let open = network.isWhole ? [...new Set(gather(graph.original, ratios.circuit(leader)))] : [...without.keys()];
  for (let arc = open.pop(); arc !== undefined; arc = open.pop()) {
    const rest = network.graph(arc);
    const { ratio, circuit } = largestCycleRatio(rest, budget);
    without.set(arc, ratio);
    if (!network.isWhole || !ratio.equals(cycleTime)) continue;
    const passed = new Set(gather(rest.original, circuit));
    open = open.filter((each) => passed.has(each));
  }
  return without;
}
