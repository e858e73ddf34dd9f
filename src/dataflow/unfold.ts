/**
 * The graph of firings. It holds `cycles[a]` cycles of the phases of each actor a, and stands for the schedules in
 * which those firings repeat at even intervals: the K-periodic schedules of Bodin, Munier-Kordon and Dupont de
 * Dinechin's Kiter. With the cycles of a whole iteration it is exact. Its size does not depend on the tokens.
 */
import type { Meter, RatioGraph } from "../graph/cycles/network";
import { Column, ColumnBuilder } from "../numbers/column";
import { commonDivisor, lcm, Value } from "../numbers/value";
import { IntList, lowerBound } from "../util/lists";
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
  readonly weight: Column;
  readonly transit: Column;
  readonly scale: bigint;
  readonly isSigned: boolean;
  /** By actor, and one more: the node of its first firing. */
  readonly firstNode: Int32Array;
  /** By actor: the channel that keeps it from overlapping itself, if one does. */
  readonly serializer: (Channel | undefined)[];
  /** By channel, and one more: its first arc. Before them all, arc n leads from node n to the actor's next firing. */
  readonly #firstArc: Int32Array;
  readonly #from = new IntList();
  readonly #to = new IntList();
  readonly #weight = new ColumnBuilder();
  readonly #transit = new ColumnBuilder();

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
    const times = actors.map((actor) => Column.of(actor.times));
    for (let actor = 0; actor < actors.length; actor++) this.#addOrder(actor, times[actor]);
    this.#firstArc = new Int32Array(channels.length + 1).fill(this.nodes);
    for (let i = 0; i < channels.length; i++) {
      const channel = channels[i];
      if (channel.consumed.perCycle > 0 && !serializes(channel))
        this.#addChannel(channel, times[channel.source], meter);
      this.#firstArc[i + 1] = this.#from.length;
    }
    this.from = this.#from.view();
    this.to = this.#to.view();
    this.weight = this.#weight.build();
    this.transit = this.#transit.build();
  }

  actorOf(node: number): number {
    return lowerBound(this.firstNode, node + 1, 0, this.firstNode.length) - 1;
  }

  /** The channel that causes `arc`; undefined if it only keeps two starts in order. */
  channelOf(arc: number): Channel | undefined {
    if (arc < this.nodes) return this.serializer[this.actorOf(arc)];
    return this.graph.channels[lowerBound(this.#firstArc, arc + 1, 0, this.#firstArc.length) - 1];
  }

  /** What the target of `arc` waits for; undefined if it only follows its actor's previous firing. */
  waitOf(arc: number): Wait | undefined {
    const channel = this.channelOf(arc);
    if (!channel || arc < this.nodes) return channel && { channel, lacking: 1 };
    const { source, target, produced, consumed, tokens } = channel;
    const first = tokens + produced.total(this.from[arc] - this.firstNode[source]);
    const needed = consumed.total(this.to[arc] - this.firstNode[target] + 1);
    const stride = strideOf(channel, this.cycles);
    return { channel, lacking: needed - first + (Math.floor((first - needed) / stride) + 1) * stride };
  }

  #addOrder(actor: number, times: Column): void {
    const [first, end] = [this.firstNode[actor], this.firstNode[actor + 1]];
    const isSerial = this.serializer[actor] !== undefined;
    for (let node = first; node < end; node++) {
      this.#from.push(node);
      this.#to.push(node + 1 < end ? node + 1 : first);
      if (isSerial) this.#weight.pushFrom(times, (node - first) % times.length);
      else this.#weight.pushDecimal(0);
      if (node + 1 < end) this.#transit.pushDecimal(0);
    }
    this.#transit.push(Value.of(this.scale / BigInt(this.graph.repetitions[actor] / this.cycles[actor])));
  }

  /**
   * Joins each firing of the producer to the firings that may take its first token. Later ones wait for it too, since
   * they start in order. The arc is left out where the consumer also waits for a firing that ends no earlier.
   */
  #addChannel(channel: Channel, times: Column, meter: Meter): void {
    const { source, target, produced, consumed, tokens } = channel;
    const { cycles, firstNode, graph } = this;
    const stride = strideOf(channel, cycles);
    const taken = cycles[target] * consumed.perCycle;
    const exactUnit = this.isSigned
      ? this.scale / BigInt((graph.repetitions[target] * consumed.perCycle) / stride)
      : 1n;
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
        this.#from.push(firstNode[source] + firing);
        this.#to.push(firstNode[target] + taker);
        this.#weight.pushFrom(times, phase);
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
