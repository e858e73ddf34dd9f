/** Whether a graph can fire for ever, and its state once the initial phases are over. */
import { Budget } from "../budget/budget";
import type { Meter } from "../graph/cycles/network";
import { grouped, LIMITS } from "../util/limits";
import { counted, listed, quoted } from "../util/text";
import { componentsOf, type Part } from "./components";
import { type Deadlock, FiringCounter } from "./counting";
import { bounded, type Dataflow, firingCounts, holdsFreePlaces, type Origin, serializes, type Topology } from "./graph";
import { phaseOf, Rates } from "./rates";

/** A graph after its *prologue*: the initial phases, and the fewest other firings that they need. */
export interface Steady {
  /** Has no initial phases. */
  readonly graph: Dataflow;
  /** By actor: its firings in the prologue. */
  readonly prologue: readonly number[];
}

export const isDeadlock = (outcome: object): outcome is Deadlock => "waits" in outcome;

export function afterPrologue(graph: Dataflow, meter: Meter): Steady | Deadlock {
  const initial = graph.actors.map((actor) => actor.initial);
  if (initial.every((count) => count === 0)) return { graph, prologue: initial };
  const counter = new FiringCounter(graph, meter);
  const deadlock = counter.reach(initial);
  if (deadlock) return deadlock;
  const { fired } = counter;
  const cycleFrom = <T>(actor: number, values: readonly T[]): T[] => {
    const phased = graph.actors[actor];
    return Array.from({ length: phased.phases }, (_, i) => values[phaseOf(phased, fired[actor] + i)]);
  };
  const actors = graph.actors.map((actor, i) => ({ ...actor, initial: 0, times: cycleFrom(i, actor.times) }));
  const channels = graph.channels.map((channel) => {
    const { source, target, produced, consumed, tokens } = channel;
    return {
      ...channel,
      produced: new Rates(cycleFrom(source, produced.values)),
      consumed: new Rates(cycleFrom(target, consumed.values)),
      tokens: tokens + produced.total(fired[source]) - consumed.total(fired[target]),
    };
  });
  return { graph: { ...graph, actors, channels }, prologue: fired };
}

/** A graph is live if each of its strongly connected `parts` can complete one iteration of its own. */
export function findDeadlock(parts: readonly Part[], meter: Meter): Deadlock | undefined {
  for (const { graph } of parts) {
    const deadlock = graph.channels.every(serializes)
      ? undefined
      : new FiringCounter(graph, meter).reach(firingCounts(graph));
    if (deadlock) return deadlock;
  }
  return undefined;
}

/** What building a graph anew costs for each channel, in looks at one. */
const REBUILDING = 100;

/** Those of `capacities` that are raised until `graph` has no deadlock; undefined if that fails or takes long. */
export function liveCapacities(
  graph: Dataflow,
  capacities: ReadonlyMap<string, number>,
): Map<string, number> | undefined {
  const raised = new Map<string, number>();
  return new Budget().within(LIMITS.deadlockWork / 4, (budget) => {
    for (;;) {
      budget.spend(REBUILDING * graph.channels.length);
      const steady = afterPrologue(bounded(graph, new Map([...capacities, ...raised])), budget);
      const deadlock = isDeadlock(steady) ? steady : findDeadlock(componentsOf(steady.graph).parts, budget);
      if (!deadlock) return raised;
      const [full] = deadlock.waits
        .filter(({ channel }) => holdsFreePlaces(channel))
        .sort((a, b) => a.lacking - b.lacking);
      if (!full) return undefined;
      raised.set(full.channel.name, (full.channel.capacity as number) + full.lacking);
    }
  });
}

/** The names are those of the graph, of which the deadlock may have been found in a part. `enough` would end it. */
export function failAtDeadlock(
  { actors, channels, where }: Topology,
  { waits, needed }: Deadlock,
  enough?: ReadonlyMap<string, number>,
): never {
  const [{ channel, lacking }] = waits;
  const names = [...new Set(waits.map((wait) => wait.channel.name))];
  const full = waits.filter((wait) => holdsFreePlaces(wait.channel));
  const own = channels.find(({ name, capacity }) => name === channel.name && capacity === channel.capacity) ?? channel;
  const need = (count: number) =>
    holdsFreePlaces(channel)
      ? `${counted(count, "free place")} on the channel ${quoted(channel.name)}, which has ${count - lacking}`
      : `${count} on the channel ${quoted(channel.name)}, which holds ${count - lacking}`;
  const cause =
    needed === undefined
      ? `firings wait for each other on the channels ${listed(names)}`
      : `the actor ${quoted(actors[own.target].name)} needs ${need(needed)}`;
  if (full.length === 0) {
    const hint = `add initial tokens to ${names.length > 1 ? "one of " : ""}${listed(names)}`;
    return channel.origin.fail("DEADLOCK", `deadlock${where}: ${cause}`, hint);
  }
  const least = new Map<string, number>();
  for (const wait of full)
    least.set(wait.channel.name, Math.min(wait.lacking, least.get(wait.channel.name) ?? Infinity));
  const capacities = new Map(full.map((wait) => [wait.channel.name, wait.channel.capacity as number]));
  const given = [...capacities].map(([name, capacity]) => `${name}=${capacity}`);
  const needs = [...capacities].map(([name, capacity]) => [name, capacity + (least.get(name) as number)] as const);
  const raised = listed([...(enough ?? needs)].map(([name, capacity]) => `${name} to ${grouped(capacity)}`));
  const message = `deadlock${where} with the ${given.length > 1 ? "capacities" : "capacity"} ${listed(given)}: ${cause}`;
  const hint = `raise ${!enough && needs.length > 1 ? "one of " : ""}${raised} or more`;
  return full[0].channel.origin.fail("DEADLOCK", message, hint);
}

export function failWithoutTokens(origin: Origin): never {
  const hint = "to keep an actor from overlapping itself, give it a channel to itself with one token";
  return origin.fail("TOKENS", "no channel holds an initial token, so nothing limits the throughput", hint);
}
