/**
 * The trade-off between the capacities of the channels and the period, exactly. As in SDF3, only channels on a
 * critical circuit grow. Each circuit that is found is kept, since it rules out all capacities that leave it whole.
 */
import type { Budget } from "../budget/budget";
import { commonDivisor, Value } from "../numbers/value";
import { LimitError, option } from "../util/errors";
import { Heap } from "../util/heap";
import { indexByName } from "../util/text";
import { componentsOf } from "./components";
import type { Wait } from "./counting";
import { bounded, type Channel, type Dataflow, holdsFreePlaces, isSelfLoop } from "./graph";
import { afterPrologue, findDeadlock, isDeadlock } from "./liveness";
import { Periods } from "./period";

export interface Point {
  readonly size: number;
  readonly period: Value;
  /** In the order of the front's channels. */
  readonly capacities: readonly number[];
}

export interface Front {
  /** All but the self-loops. */
  readonly channels: readonly string[];
  /** By size. Each is proved to be on the front. */
  readonly points: readonly Point[];
  /** The period if only the given capacities hold, which none improves on; absent if a limit came first. */
  readonly least?: Value;
  readonly stopped?: LimitError;
}

/** The period is at least `ratio`, unless some channel `channels[i]` has `capacities[i]` or more. */
interface Obstacle {
  readonly ratio: Value;
  readonly channels: readonly number[];
  readonly capacities: readonly number[];
}

/** The capacities from `low` up to, but without, `high`. */
interface Box {
  readonly low: readonly number[];
  readonly high: readonly number[];
}

const sum = (numbers: readonly number[]) => numbers.reduce((total, each) => total + each, 0);

/** Below this capacity, the two actors of `channel` wait for each other. */
function leastCapacity({ produced, consumed, tokens }: Channel, budget: Budget): number {
  if (consumed.perCycle === 0) return tokens;
  const stride = commonDivisor(produced.perCycle, consumed.perCycle);
  let least = tokens;
  for (let giver = produced.initial; giver < produced.values.length; giver++) {
    budget.spend(consumed.phases);
    for (let taker = consumed.initial; taker < consumed.values.length; taker++) {
      const surplus = tokens + produced.total(giver) - consumed.total(taker + 1);
      const held = consumed.values[taker] + surplus - (Math.floor(surplus / stride) + 1) * stride;
      if (held >= 0) least = Math.max(least, held + produced.values[giver]);
    }
  }
  return least;
}

/** The period of `graph`, or ⊤ at a deadlock, with the circuit that causes it. */
function criticalCircuit(graph: Dataflow, budget: Budget): { ratio: Value; waits(): readonly Wait[] } {
  const steady = afterPrologue(graph, budget);
  if (isDeadlock(steady)) return { ratio: Value.TOP, waits: () => steady.waits };
  const components = componentsOf(steady.graph);
  const deadlock = findDeadlock(components.parts, budget);
  if (deadlock) return { ratio: Value.TOP, waits: () => deadlock.waits };
  const { circuit, bounds, stopped } = new Periods(steady.graph, components, true).narrow(budget);
  if (stopped && !bounds.lower.equals(bounds.upper)) throw stopped;
  return circuit;
}

/** A best-first search of boxes, by the least size at which a box may improve on the points so far. */
class Search {
  readonly points: Point[] = [];
  /** No point with a smaller size is still to be found or improved. */
  settled = 0;
  readonly #index: ReadonlyMap<string, number>;
  /** None of their ratios is an improvement. */
  readonly #obstacles: Obstacle[] = [];
  readonly #boxes = new Map<number, Box>();
  readonly #queue = new Heap();
  #count = 0;

  constructor(
    readonly graph: Dataflow,
    readonly channels: readonly Channel[],
    readonly atMost: Value | undefined,
    readonly budget: Budget,
  ) {
    this.#index = indexByName(channels.map(({ name }) => name));
  }

  /** Searches until no point can follow the last: that has the period `least`, or meets `atMost`. */
  run(whole: Box, least: Value): void {
    this.#add(whole, sum(whole.low));
    while (this.#queue.size > 0) {
      const last = this.points.at(-1);
      const size = this.#queue.leastPriority;
      if (last && (last.period.equals(least) || (this.atMost && size > last.size))) return;
      this.settled = size;
      const number = this.#queue.pop();
      const box = this.#boxes.get(number) as Box;
      this.#boxes.delete(number);
      this.#visit(box, size);
    }
  }

  #add(box: Box, size: number): void {
    this.#boxes.set(this.#count, box);
    this.#queue.push(this.#count++, size);
    this.budget.hold(this.#boxes.size);
  }

  #visit(box: Box, size: number): void {
    const { low, high } = box;
    this.budget.spend(this.#obstacles.length + low.length);
    const standing = this.#obstacles
      .filter(({ channels, capacities }) => channels.every((channel, i) => low[channel] < capacities[i]))
      .map((obstacle) => waysPast(obstacle, box));
    const bound = sum(low) + leastGrowth(standing);
    if (bound > size) {
      if (bound < Infinity) this.#add(box, bound);
      return;
    }
    const ways =
      standing.length > 0
        ? standing.reduce((a, b) => (b.length < a.length || (b.length === a.length && costOf(b) > costOf(a)) ? b : a))
        : waysPast(this.#evaluate(low), box);
    // The boxes share nothing: each leaves out the ways before its own.
    let rest = high;
    for (const { channel, growth } of ways) {
      const capacity = low[channel] + growth;
      this.#add({ low: low.with(channel, capacity), high: rest }, Math.max(size, sum(low) + growth));
      rest = rest.with(channel, capacity);
    }
  }

  #isImprovement(period: Value): boolean {
    const best = this.points.at(-1)?.period;
    if (best || !this.atMost) return period.compare(best ?? Value.TOP) < 0;
    return period.isFinite && period.compare(this.atMost) <= 0;
  }

  #evaluate(capacities: readonly number[]): Obstacle {
    const named = new Map(this.channels.map(({ name }, i) => [name, capacities[i]]));
    const { ratio, waits } = criticalCircuit(bounded(this.graph, named), this.budget);
    const needed = new Map<number, number>();
    for (const { channel, lacking } of waits()) {
      const i = holdsFreePlaces(channel) ? this.#index.get(channel.name) : undefined;
      if (i !== undefined) needed.set(i, Math.min(capacities[i] + lacking, needed.get(i) ?? Infinity));
    }
    if (this.#isImprovement(ratio)) {
      const size = sum(capacities);
      if (this.points.at(-1)?.size === size) this.points.pop();
      this.points.push({ size, period: ratio, capacities });
    }
    const obstacle = { ratio, channels: [...needed.keys()], capacities: [...needed.values()] };
    this.#obstacles.push(obstacle);
    return obstacle;
  }
}

interface Way {
  readonly channel: number;
  readonly growth: number;
}

/** How a channel can grow past `obstacle` within `box`. */
const waysPast = ({ channels, capacities }: Obstacle, { low, high }: Box): Way[] =>
  channels.flatMap((channel, i) =>
    capacities[i] < high[channel] ? { channel, growth: capacities[i] - low[channel] } : [],
  );

const costOf = (ways: readonly Way[]): number => ways.reduce((least, { growth }) => Math.min(least, growth), Infinity);

/** A lower bound on the growth that passes all `obstacles`: each in turn counts what the others have not. */
function leastGrowth(obstacles: readonly (readonly Way[])[]): number {
  const counted = new Map<number, number>();
  let total = 0;
  for (const ways of obstacles.toSorted((a, b) => a.length - b.length)) {
    const more = costOf(ways.map(({ channel, growth }) => ({ channel, growth: growth - (counted.get(channel) ?? 0) })));
    if (more === Infinity) return Infinity;
    if (more <= 0) continue;
    total += more;
    for (const { channel } of ways) counted.set(channel, (counted.get(channel) ?? 0) + more);
  }
  return total;
}

export interface SizingRequest {
  /** Channels whose capacity is given. */
  readonly fixed: ReadonlyMap<string, number>;
  /** Asks only for the smallest point with at most this period. */
  readonly atMost?: Value;
}

/** `graph` is live with its `fixed` capacities, which are not yet part of it. */
export function paretoFront(graph: Dataflow, { fixed, atMost }: SizingRequest, budget: Budget): Front {
  const channels = graph.channels.filter((channel) => !isSelfLoop(channel));
  const loops = graph.channels.filter((channel) => isSelfLoop(channel) && fixed.has(channel.name));
  const names = channels.map(({ name }) => name);
  const search = new Search(
    bounded(graph, new Map(loops.map(({ name }) => [name, fixed.get(name) as number]))),
    channels,
    atMost,
    budget,
  );
  let least: Value | undefined;
  try {
    least = criticalCircuit(bounded(graph, fixed), budget).ratio;
    const takesTime = (actor: number) =>
      graph.actors[actor].times.slice(graph.actors[actor].initial).some((time) => time.sign > 0);
    const delays = ({ source, target, consumed }: Channel) =>
      consumed.perCycle > 0 && (takesTime(source) || takesTime(target));
    const isReached = least.sign > 0 || !channels.some(delays);
    if (!isReached && !atMost) {
      graph.origin.fail(
        "TOKENS",
        "nothing but the buffers limits the throughput, so the trade-off has no end",
        `ask for one period with ${option("atMost")}, or give an actor a channel to itself with one token`,
      );
    }
    if (!atMost || atMost.compare(least) >= (isReached ? 0 : 1)) {
      const low = channels.map((channel) => fixed.get(channel.name) ?? leastCapacity(channel, budget));
      search.run({ low, high: names.map((name) => (fixed.get(name) ?? Infinity) + 1) }, least);
    }
    return { channels: names, points: search.points, least };
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    return {
      channels: names,
      points: search.points.filter(({ size }) => size < search.settled),
      least,
      stopped: error,
    };
  }
}
