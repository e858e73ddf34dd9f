import type { Meter } from "../graph/cycles/network";
import { Value } from "../numbers/value";
import { FiringCounter } from "./counting";
import { channelsAt, type Topology } from "./graph";
import { failAtDeadlock } from "./liveness";
import { phaseOf } from "./rates";

/** The schedule in which each firing starts as soon as it can, with the initial tokens there at time 0. */
export class SelfTimedSchedule {
  /** By actor and firing. */
  readonly starts: Value[][];
  readonly ends: Value[][];
  readonly #inputs: number[][];
  /** By channel: the firings of its producer that its consumer has waited for. */
  readonly #awaited: number[];
  readonly #counter: FiringCounter;

  constructor(
    readonly graph: Topology,
    meter: Meter,
  ) {
    this.starts = graph.actors.map(() => []);
    this.ends = graph.actors.map(() => []);
    this.#inputs = channelsAt(graph, "target");
    this.#awaited = graph.channels.map(() => 0);
    this.#counter = new FiringCounter(graph, meter, (actor, first) => {
      for (let firing = first; firing < this.#counter.fired[actor]; firing++) this.#fire(actor, firing);
    });
  }

  /** Goes on to the first `counts[a]` firings of each actor a, and any others that they need. */
  reach(counts: readonly number[]): this {
    const deadlock = this.#counter.reach(counts);
    return deadlock ? failAtDeadlock(this.graph, deadlock) : this;
  }

  #fire(actor: number, firing: number): void {
    const { actors, channels } = this.graph;
    const awaited = this.#awaited;
    let start = this.starts[actor][firing - 1] ?? Value.ZERO;
    for (const input of this.#inputs[actor]) {
      const { source, produced, consumed, tokens } = channels[input];
      const needed = consumed.total(firing + 1) - tokens;
      for (; produced.total(awaited[input]) < needed; awaited[input]++) {
        if (produced.at(awaited[input]) > 0) start = start.max(this.ends[source][awaited[input]]);
      }
    }
    this.starts[actor].push(start);
    this.ends[actor].push(start.plus(actors[actor].times[phaseOf(actors[actor], firing)]));
  }
}
