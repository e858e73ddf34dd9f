/**
 * The graph of firings. It holds `cycles[a]` cycles of the phases of each actor a, and stands for the schedules in
 * which those firings repeat at even intervals: the K-periodic schedules of Bodin, Munier-Kordon and Dupont de
 * Dinechin's Kiter. With the cycles of a whole iteration it is exact. Its size does not depend on the tokens.
 */
import type { Meter, RatioGraph } from "../graph/cycles/network";
import { type Column, ColumnBuilder } from "../numbers/column";
import { commonDivisor, lcm, Value } from "../numbers/value";
import { lowerBound } from "../util/lists";
import type { Wait } from "./counting";
import { type Actor, type Channel, type Dataflow, serializes } from "./graph";

/** Both ends of `channel` repeat after whole multiples of this many tokens. */
const strideOf = ({ source, target, produced, consumed }: Channel, cycles: readonly number[]): number =>
  commonDivisor(cycles[source] * produced.perCycle, cycles[target] * consumed.perCycle);

export const nodesOf = ({ actors }: Dataflow, cycles: readonly number[]): number =>
  actors.reduce((sum, { phases }, actor) => sum + phases * cycles[actor], 0);

/** The work of unfolding, which bounds the nodes and the arcs. */
export function unfoldingSize(graph: Dataflow, cycles: readonly number[]): number {
  const { actors, channels } = graph;
  const firings = (actor: number) => cycles[actor] * actors[actor].phases;
  let size = nodesOf(graph, cycles);
  for (const channel of channels) {
    const { source, target, consumed } = channel;
    if (consumed.perCycle === 0 || serializes(channel)) continue;
    size +=
      firings(source) * Math.min(firings(target), (cycles[target] * consumed.perCycle) / strideOf(channel, cycles));
  }
  return size;
}

/**
 * A node is the start of a firing, and an arc's weight is the time of its source, or 0 where it only keeps two starts
 * in order. Its transit time is in iterations times `scale`, and may be negative unless the graph is exact.
 */
export class Unfolding implements RatioGraph {
  readonly nodes: number;
  readonly from: Int32Array;
  readonly to: Int32Array;
  /** The times of all phases of all actors, after a 0; and by arc, the position of its weight among them. */
  readonly times: Column;
  readonly timeOf: Int32Array;
  readonly transit: Column;
  readonly scale: bigint;
  readonly isSigned: boolean;
  /** By actor, and one more: the node of its first firing. */
  readonly firstNode: Int32Array;
  /** By actor: the channel that keeps it from overlapping itself, if one does. */
  readonly serializer: (Channel | undefined)[];
  /** By channel, and one more: its first arc. Before them all, arc n leads from node n to the actor's next firing. */
  readonly #firstArc: Int32Array;
  readonly #transit: ColumnBuilder;
  #weight: Column | undefined;

  /** `graph` has no initial phases, and each of `cycles` divides its actor's repetitions. */
  constructor(
    readonly graph: Dataflow,
    readonly cycles: readonly number[],
    meter: Meter,
  ) {
    const { actors, channels, repetitions } = graph;
    this.firstNode = new Int32Array(actors.length + 1);
    for (let a = 0; a < actors.length; a++) this.firstNode[a + 1] = this.firstNode[a] + cycles[a] * actors[a].phases;
    this.nodes = this.firstNode[actors.length];
    this.scale = repetitions.reduce(
      (scale, count, a) => (count > cycles[a] ? lcm(scale, BigInt(count / cycles[a])) : scale),
      1n,
    );
    this.isSigned = this.scale > 1n;
    this.serializer = actors.map(() => undefined);
    for (const channel of channels) if (serializes(channel)) this.serializer[channel.source] = channel;
    const times = new ColumnBuilder();
    times.pushDecimal(0);
    const firstTime = actors.map((actor) => {
      for (const time of actor.times) times.push(time);
      return times.length - actor.phases;
    });
    this.times = times.build();
    const most = unfoldingSize(graph, cycles);
    this.from = new Int32Array(most);
    this.to = new Int32Array(most);
    this.timeOf = new Int32Array(most);
    this.#transit = new ColumnBuilder(most);
    for (let actor = 0; actor < actors.length; actor++) this.#addOrder(actor, firstTime[actor]);
    this.#firstArc = new Int32Array(channels.length + 1).fill(this.nodes);
    for (let i = 0; i < channels.length; i++) {
      const channel = channels[i];
      if (channel.consumed.perCycle > 0 && !serializes(channel)) {
        if (this.isSigned) this.#addPeriodic(channel, firstTime[channel.source], meter);
        else this.#addWhole(channel, firstTime[channel.source], meter);
      }
      this.#firstArc[i + 1] = this.#transit.length;
    }
    this.transit = this.#transit.build();
    this.from = this.from.subarray(0, this.transit.length);
    this.to = this.to.subarray(0, this.transit.length);
    this.timeOf = this.timeOf.subarray(0, this.transit.length);
  }

  get weight(): Column {
    this.#weight ??= this.times.select(this.timeOf);
    return this.#weight;
  }

  actorOf(node: number): number {
    return lowerBound(this.firstNode, node + 1, 0, this.firstNode.length) - 1;
  }

  /** The channel that causes `arc`; undefined if it only keeps two starts in order. */
  channelOf(arc: number): Channel | undefined {
    if (arc < this.nodes) return this.serializer[this.actorOf(arc)];
    return this.graph.channels[lowerBound(this.#firstArc, arc + 1, 0, this.#firstArc.length) - 1];
  }

  /** The channels that `arcs` wait for, each once, with the fewest tokens that one of its arcs lacks. */
  waitsOf(arcs: readonly number[]): Wait[] {
    const lacking = new Map<Channel, number>();
    for (let i = 0; i < arcs.length; i++) {
      const channel = this.channelOf(arcs[i]);
      const known = channel && lacking.get(channel);
      if (channel && known !== 1) lacking.set(channel, Math.min(this.#lacking(arcs[i], channel), known ?? Infinity));
    }
    return Array.from(lacking, ([channel, count]) => ({ channel, lacking: count }));
  }

  #lacking(arc: number, channel: Channel): number {
    if (arc < this.nodes) return 1;
    const { source, target, produced, consumed, tokens } = channel;
    const first = tokens + produced.total(this.from[arc] - this.firstNode[source]);
    const needed = consumed.total(this.to[arc] - this.firstNode[target] + 1);
    const stride = strideOf(channel, this.cycles);
    return needed - first + (Math.floor((first - needed) / stride) + 1) * stride;
  }

  #addOrder(actor: number, firstTime: number): void {
    const [first, end] = [this.firstNode[actor], this.firstNode[actor + 1]];
    const isSerial = this.serializer[actor] !== undefined;
    const { from, to, timeOf } = this;
    const { phases } = this.graph.actors[actor];
    for (let node = first; node < end; node++) {
      from[node] = node;
      to[node] = node + 1;
      timeOf[node] = isSerial ? firstTime + ((node - first) % phases) : 0;
    }
    to[end - 1] = first;
    this.#transit.length = end - 1; // The new entries are 0.
    this.#transit.push(Value.of(this.scale / BigInt(this.graph.repetitions[actor] / this.cycles[actor])));
  }

  /**
   * Joins each firing of the producer to the one that takes its first token. Later ones wait for it too, since they
   * start in order. The arc is left out where the consumer also waits for a firing that ends no earlier.
   */
  #addWhole(channel: Channel, firstTime: number, meter: Meter): void {
    const { source, target, produced, consumed, tokens } = channel;
    const { firstNode, from, to, timeOf } = this;
    const [gives, takes] = [produced.values, consumed.values];
    const isOvertaken = this.serializer[source] ? undefined : overtakenPhases(this.graph.actors[source], gives);
    const [lastGiver, firstTaker, lastTaker] = [
      firstNode[source + 1] - 1,
      firstNode[target],
      firstNode[target + 1] - 1,
    ];
    const taken = this.cycles[target] * consumed.perCycle;
    const transit = this.#transit;
    meter.spend(lastGiver - firstNode[source] + lastTaker - firstTaker + 2);
    let lag = Math.floor(tokens / taken);
    let taker = firstTaker;
    let takerPhase = 0;
    /** The tokens that `taker` and those before it need from `giver` on. */
    let needed = takes[0] - (tokens % taken);
    for (let giver = firstNode[source], phase = 0; giver <= lastGiver; giver++) {
      const count = gives[phase];
      while (needed <= 0) {
        if (taker === lastTaker) lag++;
        taker = taker === lastTaker ? firstTaker : taker + 1;
        if (++takerPhase === takes.length) takerPhase = 0;
        needed += takes[takerPhase];
      }
      if (count > 0 && (needed <= count || isOvertaken?.[phase])) {
        from[transit.length] = giver;
        to[transit.length] = taker;
        timeOf[transit.length] = firstTime + phase;
        transit.pushDecimal(lag);
      }
      needed -= count;
      if (++phase === gives.length) phase = 0;
    }
  }

  /** The same for less than an iteration, where a firing stands for several, whose tokens go to different firings. */
  #addPeriodic(channel: Channel, firstTime: number, meter: Meter): void {
    const { source, target, produced, consumed, tokens } = channel;
    const { cycles, firstNode, graph } = this;
    const stride = strideOf(channel, cycles);
    const taken = cycles[target] * consumed.perCycle;
    const exactUnit = this.scale / BigInt((graph.repetitions[target] * consumed.perCycle) / stride);
    const unit = Number(exactUnit);
    const isOvertaken = this.serializer[source] ? undefined : overtakenPhases(graph.actors[source], produced.values);
    const firings = firstNode[source + 1] - firstNode[source];
    meter.spend(firings);
    for (let firing = 0, first = tokens; firing < firings; firing++) {
      const phase = firing % produced.phases;
      const count = produced.values[phase];
      for (let position = first % stride; count > 0 && position < taken; position += stride) {
        if (stride < taken) meter.spend(1);
        const taker = consumed.firingOf(position);
        const needed = consumed.total(taker + 1);
        position += Math.floor((needed - 1 - position) / stride) * stride;
        if (needed - position > count && !isOvertaken?.[phase]) continue;
        const arc = this.#transit.length;
        this.from[arc] = firstNode[source] + firing;
        this.to[arc] = firstNode[target] + taker;
        this.timeOf[arc] = firstTime + phase;
        const strides = (first - position) / stride;
        if (Number.isSafeInteger(strides * unit)) this.#transit.pushDecimal(strides * unit);
        else this.#transit.push(Value.of(BigInt(strides) * exactUnit));
      }
      first += count;
    }
  }
}

/** By phase: whether the next one that produces may end before it. */
function overtakenPhases({ times }: Actor, rates: readonly number[]): boolean[] {
  const overtaken = rates.map(() => false);
  for (let phase = rates.length - 1, next = rates.findIndex((rate) => rate > 0); phase >= 0; phase--) {
    if (rates[phase] === 0) continue;
    overtaken[phase] = times[phase].compare(times[next]) > 0;
    next = phase;
  }
  return overtaken;
}
