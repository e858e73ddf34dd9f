/**
 * The trade-off between the capacities of the channels and the period, exactly. As in SDF3, only channels on a
 * critical circuit grow. Each circuit that is found is kept, since it rules out all capacities that leave it whole.
 */
import type { Budget } from "../budget/budget";
import { commonDivisor, Value } from "../numbers/value";
import { LimitError, option } from "../util/errors";
import { Heap } from "../util/heap";
import { LIMITS } from "../util/limits";
import { indexByName } from "../util/text";
import { componentsOf } from "./components";
import type { Wait } from "./counting";
import { bounded, type Channel, type Dataflow, holdsFreePlaces, isSelfLoop } from "./graph";
import { afterPrologue, findDeadlock, isDeadlock } from "./liveness";
import { type Box, hardestFirst, implies, leastGrowth, type Obstacle, passes, waysPast } from "./obstacles";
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

/** The period of `graph`, or ⊤ at a deadlock, with the circuit that causes it. `isLive` spares the check for one. */
function criticalCircuit(graph: Dataflow, isLive: boolean, budget: Budget): { ratio: Value; waits(): readonly Wait[] } {
  const steady = afterPrologue(graph, budget);
  if (isDeadlock(steady)) return { ratio: Value.TOP, waits: () => steady.waits };
  const components = componentsOf(steady.graph);
  const deadlock = isLive ? undefined : findDeadlock(components.parts, budget);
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
  #obstacles: Obstacle[] = [];
  readonly #boxes = new Map<number, Box>();
  readonly #queue = new Heap();
  #count = 0;
  /** The first capacities without a deadlock. Larger ones have none either. */
  #live: readonly number[] | undefined;

  constructor(
    readonly graph: Dataflow,
    readonly channels: readonly Channel[],
    readonly atMost: Value | undefined,
    readonly budget: Budget,
  ) {
    this.#index = indexByName(channels.map(({ name }) => name));
  }

  /** Searches until no point can follow the last: that has the period `least`, or meets `atMost`. */
  run(whole: Box, least: Value, mostPoints: number): void {
    this.#add(whole, sum(whole.low));
    while (this.#queue.size > 0) {
      const last = this.points.at(-1);
      const size = this.#queue.leastPriority;
      if (last && (last.period.equals(least) || (this.atMost && size > last.size))) return;
      this.settled = size;
      if (last && this.points.length >= mostPoints && size > last.size) {
        throw new LimitError(
          `stopped at ${mostPoints} points: nothing but the buffers limits the throughput, so the trade-off has no end`,
          `ask for one period with ${option("atMost")}, or give an actor a channel to itself with one token`,
        );
      }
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
    const standing = hardestFirst(
      this.#obstacles.filter((obstacle) => !passes(low, obstacle)).map((obstacle) => waysPast(obstacle, box)),
    );
    const bound = sum(low) + leastGrowth(standing, low.length);
    if (bound > size) {
      if (bound < Infinity) this.#add(box, bound);
      return;
    }
    const ways = standing[0] ?? waysPast(this.#evaluate(low), box);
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

  /** The period with these capacities, of which some may be infinite, and what its critical circuit proves. */
  #analyze(capacities: readonly number[]): { ratio: Value; obstacle: Obstacle } {
    const named = new Map(
      this.channels.map(({ name }, i) => [name, capacities[i]] as const).filter(([, n]) => n < Infinity),
    );
    const isLive = this.#live?.every((capacity, i) => capacities[i] >= capacity) ?? false;
    const { ratio, waits } = criticalCircuit(bounded(this.graph, named), isLive, this.budget);
    if (ratio.isFinite) this.#live ??= capacities;
    const needed = new Map<number, number>();
    for (const { channel, lacking } of waits()) {
      const i = holdsFreePlaces(channel) ? this.#index.get(channel.name) : undefined;
      if (i !== undefined) needed.set(i, Math.min(capacities[i] + lacking, needed.get(i) ?? Infinity));
    }
    return { ratio, obstacle: { channels: [...needed.keys()], capacities: [...needed.values()] } };
  }

  /** An obstacle that implies `given`. Each channel in turn grows, in steps that double, while that does not help. */
  #strengthened(given: Obstacle): Obstacle {
    let obstacle = given;
    const holdsWith = (channel: number, more: number) => {
      const capacities = this.channels.map(() => Infinity);
      for (const [i, each] of obstacle.channels.entries()) capacities[each] = obstacle.capacities[i] - 1;
      capacities[channel] += more;
      const found = this.#analyze(capacities);
      if (this.#isImprovement(found.ratio)) return false;
      obstacle = found.obstacle;
      return true;
    };
    for (const channel of given.channels) {
      if (!obstacle.channels.includes(channel) || holdsWith(channel, Infinity)) continue;
      for (let more = 1; holdsWith(channel, more); ) more *= 2;
    }
    return obstacle;
  }

  #evaluate(capacities: readonly number[]): Obstacle {
    const found = this.#analyze(capacities);
    const isBetter = this.#isImprovement(found.ratio);
    if (isBetter) {
      const size = sum(capacities);
      if (this.points.at(-1)?.size === size) this.points.pop();
      this.points.push({ size, period: found.ratio, capacities });
    }
    const obstacle = isBetter ? found.obstacle : this.#strengthened(found.obstacle);
    this.#obstacles = this.#obstacles.filter((older) => !implies(obstacle, older));
    this.#obstacles.push(obstacle);
    return obstacle;
  }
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
    least = criticalCircuit(bounded(graph, fixed), false, budget).ratio;
    const takesTime = (actor: number) =>
      graph.actors[actor].times.slice(graph.actors[actor].initial).some((time) => time.sign > 0);
    const delays = ({ source, target, consumed }: Channel) =>
      consumed.perCycle > 0 && (takesTime(source) || takesTime(target));
    const isReached = least.sign > 0 || !channels.some(delays);
    if (!atMost || atMost.compare(least) >= (isReached ? 0 : 1)) {
      const low = channels.map((channel) => fixed.get(channel.name) ?? leastCapacity(channel, budget));
      search.run(
        { low, high: names.map((name) => (fixed.get(name) ?? Infinity) + 1) },
        least,
        isReached ? Infinity : LIMITS.endlessFront,
      );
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
