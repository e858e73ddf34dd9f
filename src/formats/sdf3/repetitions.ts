import { commonDenominator, Value } from "../../numbers/value";
import { grouped, LIMITS } from "../../util/limits";
import { quoted } from "../../util/text";
import type { Channel, Dataflow } from "./graph";

function inconsistent({ where }: Dataflow, channel: Channel): never {
  const rates = `${channel.produced}:${channel.consumed}`;
  const message = `inconsistent rates${where}: no iteration leaves the channel ${quoted(channel.name)} (${rates}) as it was`;
  return channel.element.fail(
    "INCONSISTENT",
    message,
    "its tokens would pile up or run out; check the rates around it",
  );
}

const tooMany = ({ element, where }: Dataflow) =>
  element.fail("LIMIT", `an iteration${where} is past the limit of ${grouped(LIMITS.lag)} firings of one actor`);

/** The firing rates, relative to that of `first`, of the actors that channels with tokens flowing join to it. */
function ratiosAround(graph: Dataflow, joined: readonly Channel[][], first: number): Map<number, Value> {
  const ratios = new Map([[first, Value.ONE]]);
  for (const [actor, ratio] of ratios) {
    if (ratio.num > LIMITS.lag || ratio.den > LIMITS.lag) tooMany(graph);
    for (const channel of joined[actor]) {
      const { source, target, produced, consumed } = channel;
      const other = source === actor ? target : source;
      const needed = ratio.times(source === actor ? Value.of(produced, consumed) : Value.of(consumed, produced));
      if (!ratios.has(other)) ratios.set(other, needed);
      else if (!needed.equals(ratios.get(other) as Value)) inconsistent(graph, channel);
    }
  }
  return ratios;
}

/**
 * The least firing counts that balance every channel. Lee and Messerschmitt (1987), Proc. IEEE 75. A channel with a
 * rate of 0 at just one end keeps the actor at its other end idle, which only a scenario may do.
 */
function balanced(graph: Dataflow, mayIdle: boolean): number[] {
  const { actors, channels } = graph;
  const joined = actors.map((): Channel[] => []);
  const idle = new Set<number>();
  const oneSided = channels.filter(({ produced, consumed }) => (produced === 0) !== (consumed === 0));
  for (const { produced, source, target } of oneSided) idle.add(produced > 0 ? source : target);
  for (const channel of channels.filter(({ produced, consumed }) => produced > 0 && consumed > 0)) {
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

/** Whether the file says that an iteration changes the number of tokens on `channel`. */
const isUnbalanced = ({ element, tokens }: Channel) => (element.count("finalTokens") ?? tokens) !== tokens;

/** How often each actor fires in an iteration: as the rates require, or as a scenario states, where 1 is the default. */
export function repetitionsOf(graph: Dataflow, isScenario: boolean): number[] {
  const { actors, channels } = graph;
  const isStated = actors.some(({ repetitions }) => repetitions !== undefined) || channels.some(isUnbalanced);
  return isScenario && isStated ? actors.map(({ repetitions }) => repetitions ?? 1) : balanced(graph, isScenario);
}
