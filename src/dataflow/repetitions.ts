/** The balance equations: how often each actor fires in an iteration. */
import { commonDenominator, Value } from "../numbers/value";
import { grouped, LIMITS } from "../util/limits";
import { quoted } from "../util/text";
import type { Channel, Dataflow, Topology } from "./graph";

function inconsistent({ where }: Topology, channel: Channel): never {
  const rates = `${channel.produced.perCycle}:${channel.consumed.perCycle}`;
  const message = `inconsistent rates${where}: no iteration leaves the channel ${quoted(channel.name)} (${rates}) as it was`;
  return channel.origin.fail("INCONSISTENT", message, "its tokens would pile up or run out; check the rates around it");
}

const tooMany = ({ origin, where }: Topology) =>
  origin.fail("LIMIT", `an iteration${where} is past the limit of ${grouped(LIMITS.lag)} firings of one actor`);

/** The firing rates, relative to that of `first`, of the actors that channels with tokens flowing join to it. */
function ratiosAround(graph: Topology, joined: readonly Channel[][], first: number): Map<number, Value> {
  const ratios = new Map([[first, Value.ONE]]);
  for (const [actor, ratio] of ratios) {
    if (ratio.num > LIMITS.lag || ratio.den > LIMITS.lag) tooMany(graph);
    for (const channel of joined[actor]) {
      const isSource = channel.source === actor;
      const other = isSource ? channel.target : channel.source;
      const own = (isSource ? channel.produced : channel.consumed).perCycle;
      const theirs = (isSource ? channel.consumed : channel.produced).perCycle;
      const needed = own === theirs ? ratio : ratio.times(Value.of(own, theirs));
      if (!ratios.has(other)) ratios.set(other, needed);
      else if (!needed.equals(ratios.get(other) as Value)) inconsistent(graph, channel);
    }
  }
  return ratios;
}

/**
 * By actor, the fewest cycles of its phases that balance every channel. Lee and Messerschmitt (1987), Proc. IEEE 75. A channel with a
 * rate of 0 at just one end keeps the actor at its other end idle, which only a scenario may do.
 */
export function repetitionVector(graph: Topology, mayIdle: boolean): number[] {
  const { actors, channels } = graph;
  const joined = actors.map((): Channel[] => []);
  const idle = new Set<number>();
  const oneSided = channels.filter(({ produced, consumed }) => (produced.perCycle === 0) !== (consumed.perCycle === 0));
  for (const { produced, source, target } of oneSided) idle.add(produced.perCycle > 0 ? source : target);
  for (const channel of channels.filter(({ produced, consumed }) => produced.perCycle > 0 && consumed.perCycle > 0)) {
    joined[channel.source].push(channel);
    joined[channel.target].push(channel);
  }
  const counts = actors.map(() => -1);
  for (const first of actors.keys()) {
    if (counts[first] >= 0) continue;
    const ratios = ratiosAround(graph, joined, first);
    const scale = [...ratios.keys()].some((actor) => idle.has(actor)) ? 0n : commonDenominator(ratios.values());
    for (const [actor, ratio] of ratios) counts[actor] = Number(ratio.scaled(scale));
  }
  if (oneSided.length > 0 && (!mayIdle || counts.every((count) => count === 0))) inconsistent(graph, oneSided[0]);
  return counts.some((count) => count > LIMITS.lag) ? tooMany(graph) : counts;
}

/** The tokens that an iteration leaves on `channel`. */
export function tokensAfter({ where, repetitions }: Dataflow, channel: Channel): number {
  const { source, target, produced, consumed, tokens } = channel;
  const given = tokens + produced.total(produced.initial) + produced.perCycle * repetitions[source];
  if (given > Number.MAX_SAFE_INTEGER)
    channel.origin.fail("LIMIT", `an iteration${where} is past the limit of 2^53 tokens on one channel`);
  return tokens + produced.perCycle * repetitions[source] - consumed.perCycle * repetitions[target];
}

/** Fails unless an iteration leaves each channel with its final tokens. */
export function checkBalance(graph: Dataflow): void {
  for (const channel of graph.channels) {
    const [left, stated] = [tokensAfter(graph, channel), channel.finalTokens ?? channel.tokens];
    if (left === stated) continue;
    const message = `inconsistent rates${graph.where}: the channel ${quoted(channel.name)} ends with ${left} tokens, not ${stated}`;
    channel.origin.fail("INCONSISTENT", message, "check its rates and finalTokens, and the repetitions of its actors");
  }
}
