/**
 * A cyclo-static dataflow graph. A firing consumes at its start and produces at its end. An actor's firings start
 * in order, and may overlap unless a channel forbids that. Tokens stay in order.
 */
import type { Value } from "../numbers/value";
import { grouped } from "../util/limits";
import { counted, quoted } from "../util/text";
import type { Phased, Rates } from "./rates";

/** Where a part of the graph is written. */
export interface Origin {
  fail(code: string, message: string, hint?: string): never;
}

export interface Actor extends Phased {
  readonly name: string;
  /** By phase. */
  readonly times: readonly Value[];
}

export interface Channel {
  readonly name: string;
  readonly source: number;
  readonly target: number;
  /** These have the phases of their actors. */
  readonly produced: Rates;
  readonly consumed: Rates;
  readonly tokens: number;
  /** Present if the tokens are the free places of the channel `name`, which runs the other way. */
  readonly capacity?: number;
  readonly origin: Origin;
  /** In a scenario: the tokens that it leaves, if that is another number, and the names of those that last. */
  readonly finalTokens?: number;
  readonly tokenNames?: readonly string[];
  readonly finalTokenNames?: readonly string[];
}

export interface Topology {
  readonly actors: readonly Actor[];
  readonly channels: readonly Channel[];
  readonly origin: Origin;
  /** How a message names the graph: empty, or ` in the scenario "a"`. */
  readonly where: string;
}

export interface Dataflow extends Topology {
  /** By actor: the cycles of its phases in one iteration. */
  readonly repetitions: readonly number[];
}

export const isSelfLoop = ({ source, target }: Channel): boolean => source === target;

export const holdsFreePlaces = ({ capacity }: Channel): boolean => capacity !== undefined;

export const labelOf = (channel: Channel): string =>
  holdsFreePlaces(channel) ? `free places of ${channel.name}` : channel.name;

export const hasPhases = ({ actors }: Topology): boolean => actors.some(({ times }) => times.length > 1);

/** By actor: its firings in one iteration. */
export const firingCounts = ({ actors, repetitions }: Dataflow): number[] =>
  actors.map(({ phases }, actor) => phases * repetitions[actor]);

/** The tokens that pass through `channel` in one iteration. */
export const flowOf = ({ repetitions }: Dataflow, { target, consumed }: Channel): number =>
  repetitions[target] * consumed.perCycle;

/** By actor: the positions of the channels that have it at this `end`. */
export function channelsAt({ actors, channels }: Topology, end: "source" | "target"): number[][] {
  const lists = actors.map((): number[] => []);
  for (let i = 0; i < channels.length; i++) lists[channels[i][end]].push(i);
  return lists;
}

/** Whether `channel` makes each firing of its actor wait for the one before, and for nothing else. */
export function serializes(channel: Channel): boolean {
  const { produced, consumed, tokens } = channel;
  const isAll = (rate: number) => rate === tokens;
  return isSelfLoop(channel) && tokens > 0 && produced.values.every(isAll) && consumed.values.every(isAll);
}

/** The channel that bounds `channel`: its producer claims places at its start, and its consumer frees them at its end. */
function freePlacesOf(channel: Channel, capacity: number): Channel {
  const { name, source, target, produced, consumed, tokens, finalTokens, origin } = channel;
  const most = Math.max(tokens, finalTokens ?? 0);
  if (capacity < most) {
    const message = `the channel ${quoted(name)} ${most === tokens ? "starts" : "ends"} with ${counted(most, "token")}`;
    origin.fail(
      "CAPACITY",
      `${message}, so it cannot have a capacity of ${grouped(capacity)}`,
      "a capacity includes the initial tokens",
    );
  }
  return {
    name,
    source: target,
    target: source,
    produced: consumed,
    consumed: produced,
    tokens: capacity - tokens,
    capacity,
    origin,
    finalTokens: finalTokens === undefined ? undefined : capacity - finalTokens,
  };
}

/** `graph` with those channels bounded that `capacities` names. Their free places come after all other channels. */
export function bounded(graph: Dataflow, capacities: ReadonlyMap<string, number>): Dataflow {
  const named = graph.channels.filter(({ name }) => capacities.has(name));
  const places = named.map((channel) => freePlacesOf(channel, capacities.get(channel.name) as number));
  return { ...graph, channels: [...graph.channels, ...places] };
}
