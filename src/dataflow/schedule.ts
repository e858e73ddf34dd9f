/** The self-timed schedule: each firing starts as soon as it can, with the initial tokens there at time 0. */
import type { Meter } from "../graph/cycles/network";
import { Value } from "../numbers/value";
import { Counter } from "./counting";
import { channelsAt, type Topology } from "./graph";
import { failAtDeadlock } from "./liveness";
import { phaseOf } from "./rates";

/** By actor and firing. */
export interface Schedule {
  readonly starts: readonly (readonly Value[])[];
  readonly ends: readonly (readonly Value[])[];
}

/** The first `counts[a]` firings of each actor a, and any others that they need. */
export function selfTimed(graph: Topology, counts: readonly number[], meter: Meter): Schedule {
  const { actors, channels } = graph;
  const inputs = channelsAt(graph, "target");
  const [starts, ends] = [actors.map((): Value[] => []), actors.map((): Value[] => [])];
  /** By channel: the firings of its producer that its consumer has waited for. */
  const awaited = channels.map(() => 0);
  const fire = (actor: number, firing: number) => {
    let start = starts[actor][firing - 1] ?? Value.ZERO;
    for (const input of inputs[actor]) {
      const { source, produced, consumed, tokens } = channels[input];
      for (
        const needed = consumed.total(firing + 1) - tokens;
        produced.total(awaited[input]) < needed;
        awaited[input]++
      ) {
        if (produced.at(awaited[input]) > 0) start = start.max(ends[source][awaited[input]]);
      }
    }
    starts[actor].push(start);
    ends[actor].push(start.plus(actors[actor].times[phaseOf(actors[actor], firing)]));
    meter.spend(1 + inputs[actor].length);
  };
  const counter: Counter = new Counter(graph, meter, (actor, first) => {
    for (let firing = first; firing < counter.fired[actor]; firing++) fire(actor, firing);
  });
  const deadlock = counter.reach(counts);
  return deadlock ? failAtDeadlock(graph, deadlock) : { starts, ends };
}
