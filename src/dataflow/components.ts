import { graphOf, stronglyConnected } from "../graph/graph";
import { commonDivisor } from "../numbers/value";
import type { Channel, Dataflow } from "./graph";

/** Some actors and channels as a graph of their own, with its own smallest iteration. */
export interface Part {
  readonly graph: Dataflow;
  /** By actor: its position in the whole graph. */
  readonly members: readonly number[];
  /** Its iterations in one of the whole graph. */
  readonly iterations: number;
}

/** `channels` must join only `members`. */
export function partOf(whole: Dataflow, members: readonly number[], channels: readonly Channel[]): Part {
  const position = new Map<number, number>();
  for (let i = 0; i < members.length; i++) position.set(members[i], i);
  const iterations = members.reduce((divisor, actor) => commonDivisor(divisor, whole.repetitions[actor]), 0);
  const renumbered = ({ name, source, target, produced, consumed, tokens, capacity, origin }: Channel): Channel => ({
    name,
    source: position.get(source) as number,
    target: position.get(target) as number,
    produced,
    consumed,
    tokens,
    capacity,
    origin,
  });
  const graph = {
    actors: members.map((actor) => whole.actors[actor]),
    channels: channels.map(renumbered),
    repetitions: members.map((actor) => whole.repetitions[actor] / iterations),
    origin: whole.origin,
    where: whole.where,
  };
  return { graph, members, iterations };
}

export interface Components {
  /** No channel leads to an earlier one. */
  readonly parts: readonly Part[];
  /** By actor: its part. */
  readonly component: Int32Array;
}

export const carriesTokens = ({ consumed }: Channel): boolean => consumed.perCycle > 0;

/** The strongly connected parts of a graph without initial phases. Every circuit lies within one of them. */
export function componentsOf(graph: Dataflow): Components {
  const channels = graph.channels.filter(carriesTokens);
  const from = new Int32Array(channels.map(({ source }) => source));
  const to = new Int32Array(channels.map(({ target }) => target));
  const { count, component } = stronglyConnected(graphOf(graph.actors.length, from, to));
  const lists = Array.from({ length: count }, () => ({ members: [] as number[], inside: [] as Channel[] }));
  for (let actor = 0; actor < component.length; actor++) lists[component[actor]].members.push(actor);
  for (const channel of channels) {
    if (component[channel.source] === component[channel.target]) lists[component[channel.source]].inside.push(channel);
  }
  return { parts: lists.map(({ members, inside }) => partOf(graph, members, inside)), component };
}
