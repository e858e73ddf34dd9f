/** A critical circuit in the terms of the graph: actors and channels. */
import { Value } from "../numbers/value";
import type { Wait } from "./counting";
import type { Channel } from "./graph";
import type { Unfolding } from "./unfold";

/** A firing of `to` starts at least `weight` after one of `from` did, `lag` iterations before. */
export interface Hop {
  readonly from: string;
  readonly to: string;
  readonly weight: Value;
  readonly lag: number;
  /** Absent where an actor's firings only start in order. */
  readonly channel?: Channel;
}

export interface Route {
  /** Each once, in the order of the circuit. */
  readonly actors: readonly string[];
  readonly channels: readonly Channel[];
  readonly length: number;
  /** Firings of one actor in a row are one hop. */
  hops(): Iterable<Hop>;
}

/** Firings that each wait for the one before, in a circle. No period is below its `ratio`; ⊤ is a deadlock. */
export interface Circuit {
  readonly ratio: Value;
  waits(): Wait[];
  /** For a finite ratio. */
  route(): Route;
}

const NO_ROUTE: Route = { actors: [], channels: [], length: 0, hops: () => [] };
export const NO_CIRCUIT: Circuit = { ratio: Value.ZERO, waits: () => [], route: () => NO_ROUTE };

const oneHop = (hop: Hop): Route => ({
  actors: [hop.from],
  channels: hop.channel ? [hop.channel] : [],
  length: 1,
  hops: () => [hop],
});

/** The circuit through all firings of an `actor` that `channel` keeps from overlapping, which take the time `weight`. */
export const serialCircuit = (actor: string, channel: Channel, weight: Value): Circuit => ({
  ratio: weight,
  waits: () => [{ channel, lacking: 1 }],
  route: () => oneHop({ from: actor, to: actor, weight, lag: 1, channel }),
});

/** A hop that goes on by `advance` iterations, counted with the firings in an iteration as its parts. */
type Stretch = Omit<Hop, "lag"> & { readonly advance: Value };

const wholePart = ({ num, den }: Value): bigint => num / den;

function routeOf(unfolding: Unfolding, circuit: readonly number[], iterations: number): Route {
  const { from, to, times, timeOf, transit, scale, graph, firstNode, nodes } = unfolding;
  const nameAt = (node: number) => graph.actors[unfolding.actorOf(node)].name;
  const positionOf = (node: number) => {
    const actor = unfolding.actorOf(node);
    return Value.of(
      node - firstNode[actor],
      BigInt(graph.actors[actor].phases) * BigInt(graph.repetitions[actor] * iterations),
    );
  };
  const isEntry = (i: number) => nameAt(from[circuit.at(i - 1) as number]) !== nameAt(from[circuit[i]]);
  let first = 0;
  for (let i = 0, least = nodes; i < circuit.length; i++) {
    if (from[circuit[i]] < least && isEntry(i)) [first, least] = [i, from[circuit[i]]];
  }
  const arcs = [...circuit.slice(first), ...circuit.slice(0, first)];
  const stretches: Stretch[] = [];
  const unit = Value.of(1, scale * BigInt(iterations));
  for (let i = 0; i < arcs.length; ) {
    const [start, channel] = [from[arcs[i]], unfolding.channelOf(arcs[i])];
    const isLoop = !channel || channel.source === channel.target;
    let [time, passed] = [Value.ZERO, Value.ZERO];
    do {
      time = time.plus(times.at(timeOf[arcs[i]]));
      if (transit.mantissa[arcs[i]] !== 0) passed = passed.plus(transit.at(arcs[i]));
    } while (++i < arcs.length && isLoop && unfolding.channelOf(arcs[i]) === channel);
    const end = to[arcs[i - 1]];
    const advance = passed.times(unit).plus(positionOf(end)).minus(positionOf(start));
    stretches.push({ from: nameAt(start), to: nameAt(end), weight: time, channel, advance });
  }
  // It may take several rounds to come back to the same firing of a whole iteration.
  const { num: lag, den: rounds } = stretches.reduce((sum, { advance }) => sum.plus(advance), Value.ZERO);
  if (stretches.length === 1)
    return oneHop({ ...stretches[0], weight: stretches[0].weight.times(Value.of(rounds)), lag: Number(lag) });
  return {
    actors: [...new Set(stretches.map((stretch) => stretch.from))],
    channels: [...new Set(stretches.flatMap(({ channel }) => channel ?? []))],
    length: stretches.length * Number(rounds),
    *hops() {
      let position = positionOf(from[arcs[0]]);
      for (let round = 0; round < rounds; round++) {
        for (const { advance, ...hop } of stretches) {
          const before = wholePart(position);
          position = position.plus(advance);
          yield { ...hop, lag: Number(wholePart(position) - before) };
        }
      }
    },
  };
}

/** `arcs` must stand for real firings. The graph of `unfolding` has `iterations` in one of the whole graph. */
export const circuitOf = (
  unfolding: Unfolding,
  arcs: readonly number[],
  ratio: Value,
  iterations: number,
): Circuit => ({
  ratio,
  waits: () => unfolding.waitsOf(arcs),
  route: () => routeOf(unfolding, arcs, iterations),
});
