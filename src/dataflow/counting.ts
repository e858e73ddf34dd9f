/** Firing without time: what can fire, in which order, and what waits for ever. */
import type { Meter } from "../graph/cycles/network";
import { type Channel, channelsAt, isSelfLoop, type Topology } from "./graph";

/** A firing waits for a channel, and would still do so with fewer than `lacking` more initial tokens there. */
export interface Wait {
  readonly channel: Channel;
  readonly lacking: number;
}

/** Firings that each wait for the next, in a circle; or one that waits for tokens that never come. */
export interface Deadlock {
  readonly waits: readonly Wait[];
  /** What the first of them needs, if it is known which firing that is. */
  readonly needed?: number;
}

/** The firings that a channel from an actor to itself allows. */
function selfLoopLimit({ produced, consumed, tokens }: Channel): number {
  const loss = consumed.perCycle - produced.perCycle;
  let limit = Infinity;
  for (let firing = 0; firing < consumed.values.length; firing++) {
    const spare = tokens + produced.total(firing) - consumed.total(firing + 1);
    if (spare < 0) return firing;
    if (loss <= 0 || firing < consumed.initial) continue;
    limit = Math.min(limit, firing + consumed.phases * (Math.floor(spare / loss) + 1));
  }
  return limit;
}

/** Counts firings, as many of one actor at a time as its tokens allow. */
export class FiringCounter {
  /** By actor: its firings so far. */
  readonly fired: number[];
  readonly #inputs: number[][];
  /** By channel: the firings of its consumer that it was last known to allow. */
  readonly #allowed: number[];

  /** `onFiring` hears that an actor has gone on from `first` to `fired[actor]` firings. */
  constructor(
    readonly graph: Topology,
    readonly meter: Meter,
    readonly onFiring?: (actor: number, first: number) => void,
  ) {
    this.fired = graph.actors.map(() => 0);
    this.#inputs = channelsAt(graph, "target");
    this.#allowed = graph.channels.map((channel) => (isSelfLoop(channel) ? selfLoopLimit(channel) : 0));
  }

  /** Fires each actor until it has `wanted` firings, and further only as far as others need it. */
  reach(wanted: readonly number[]): Deadlock | undefined {
    const { fired } = this;
    const { channels } = this.graph;
    /** Actors that each wait for the next, and by actor the firings that it must reach and the channel it waits for. */
    const chain: number[] = [];
    const goal = [...wanted];
    const awaited = new Int32Array(wanted.length).fill(-1);
    for (let first = 0; first < wanted.length; first++) {
      goal[first] = wanted[first];
      chain.push(first);
      while (chain.length > 0) {
        const actor = chain[chain.length - 1];
        const empty = this.#fire(actor, Math.max(goal[actor], wanted[actor]));
        if (fired[actor] >= goal[actor]) {
          awaited[actor] = -1;
          chain.pop();
          continue;
        }
        awaited[actor] = empty;
        const { source, produced, consumed, tokens } = channels[empty];
        goal[source] = produced.firingOf(consumed.total(fired[actor] + 1) - tokens - 1) + 1;
        if (awaited[source] >= 0 || goal[source] === Infinity) {
          const stuck = goal[source] === Infinity ? [actor] : chain.slice(chain.indexOf(source)).reverse();
          const waits = stuck.map((each) => this.#wait(channels[awaited[each]]));
          return { waits, needed: consumed.at(fired[actor]) };
        }
        chain.push(source);
      }
    }
    return undefined;
  }

  /** Fires `actor` towards `most` firings. Gives the channel that stops it before that, or −1. */
  #fire(actor: number, most: number): number {
    const first = this.fired[actor];
    if (first >= most) return -1;
    const inputs = this.#inputs[actor];
    const allowed = this.#allowed;
    let reached = most;
    let empty = -1;
    for (let i = 0; i < inputs.length; i++) {
      const input = inputs[i];
      if (allowed[input] >= reached) continue;
      const { source, produced, consumed, tokens } = this.graph.channels[input];
      if (source !== actor) allowed[input] = consumed.firingOf(tokens + produced.total(this.fired[source]));
      if (allowed[input] >= reached) continue;
      reached = allowed[input];
      empty = input;
    }
    this.meter.spend(1 + inputs.length);
    this.fired[actor] = reached;
    if (reached > first) this.onFiring?.(actor, first);
    return empty;
  }

  #wait(channel: Channel): Wait {
    const { source, target, produced, consumed, tokens } = channel;
    return { channel, lacking: consumed.total(this.fired[target] + 1) - produced.total(this.fired[source]) - tokens };
  }
}
