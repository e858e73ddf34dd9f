/** One iteration of a graph without phases, fired symbolically: each token's time is a max-plus sum of the initial ones. */

import type { Meter } from "../graph/cycles/network";
import { Constants } from "../model/constants";
import type { Matrix } from "../model/model";
import { ColumnBuilder } from "../numbers/column";
import { commonDenominator, Value } from "../numbers/value";
import { cached, IntList } from "../util/lists";
import { type Dataflow, serializes } from "./graph";
import type { TokenVariables } from "./tokens";

const MOST_NAMED_ACTORS = 8;
/** What a firing costs apart from its arcs, in arcs. */
const FIRING_WORK = 4;

/** The distinct actors on a chain of firings, in order. Equal lists are one object. */
export class ActorChain {
  readonly #longer = new Map<string, ActorChain>();

  constructor(readonly actors: readonly string[] = []) {}

  through(actor: string): ActorChain {
    const { actors } = this;
    if (actors.length > MOST_NAMED_ACTORS || actors.includes(actor)) return this;
    return cached(
      this.#longer,
      actor,
      () => new ActorChain([...actors, actors.length < MOST_NAMED_ACTORS ? actor : "…"]),
    );
  }
}

/** A token's time: the largest of `variables[i]` + `delays[i]`, which `chains[i]` attains. */
interface Stamp {
  readonly variables: number[];
  readonly delays: bigint[];
  readonly chains: ActorChain[];
}

const ALWAYS_THERE: Stamp = { variables: [], delays: [], chains: [] };

/** The tokens on a channel, oldest first, with neighbours of the same time as one run. */
class Queue {
  size = 0;
  readonly #runs: ({ stamp: Stamp; count: number } | undefined)[] = [];
  #head = 0;

  /** How many tokens share the time of the oldest. */
  get alike(): number {
    return this.#runs[this.#head]?.count ?? 0;
  }

  put(stamp: Stamp, count: number): void {
    if (count > 0) this.#runs.push({ stamp, count });
    this.size += count;
  }

  /** Removes `count` tokens, and adds their distinct stamps to `into`. */
  take(count: number, into: Stamp[] = []): Stamp[] {
    this.size -= count;
    for (let left = count, run = this.#runs[this.#head]; left > 0 && run; run = this.#runs[this.#head]) {
      const taken = Math.min(left, run.count);
      into.push(run.stamp);
      left -= taken;
      run.count -= taken;
      if (run.count === 0) this.#runs[this.#head++] = undefined;
    }
    return into;
  }
}

class Iteration {
  readonly queues: Queue[];
  readonly scale: bigint;
  readonly #left: number[];
  readonly #inputs: number[][];
  readonly #outputs: number[][];

  constructor(
    readonly graph: Dataflow,
    before: TokenVariables,
    readonly meter: Meter,
  ) {
    const { actors, channels, repetitions } = graph;
    const start = new ActorChain();
    this.#left = [...repetitions];
    this.scale = commonDenominator(actors.map(({ times }) => times[0]));
    [this.#inputs, this.#outputs] = [actors.map(() => []), actors.map(() => [])];
    this.queues = channels.map(({ source, target, consumed, produced, tokens }, channel) => {
      if (consumed.perCycle > 0) this.#inputs[target].push(channel);
      if (produced.perCycle > 0) this.#outputs[source].push(channel);
      const queue = new Queue();
      for (const variable of before[channel]) queue.put({ variables: [variable], delays: [0n], chains: [start] }, 1);
      queue.put(ALWAYS_THERE, tokens - before[channel].length);
      return queue;
    });
  }

  run(): void {
    const { actors, channels } = this.graph;
    const waiting = new Set(actors.keys());
    for (const actor of waiting) {
      waiting.delete(actor);
      let fired = false;
      while (this.#left[actor] > 0 && this.#canFire(actor)) {
        this.#fire(actor);
        fired = true;
      }
      if (fired) for (const channel of this.#outputs[actor]) waiting.add(channels[channel].target);
    }
  }

  #canFire(actor: number): boolean {
    const { channels } = this.graph;
    return this.#inputs[actor].every((channel) => this.queues[channel].size >= channels[channel].consumed.perCycle);
  }

  /** Fires `actor` once, or as often as its firings would all end at the same time. */
  #fire(actor: number): void {
    const { actors, channels } = this.graph;
    const { name, times } = actors[actor];
    let firings = this.#left[actor];
    for (const channel of this.#inputs[actor]) {
      firings = Math.min(firings, Math.floor(this.queues[channel].alike / channels[channel].consumed.perCycle) || 1);
    }
    const taken: Stamp[] = [];
    for (const channel of this.#inputs[actor])
      this.queues[channel].take(firings * channels[channel].consumed.perCycle, taken);
    const stamp = this.#latest(taken, times[0].scaled(this.scale), name);
    for (const channel of this.#outputs[actor])
      this.queues[channel].put(stamp, firings * channels[channel].produced.perCycle);
    this.#left[actor] -= firings;
    this.meter.spend(FIRING_WORK + this.#inputs[actor].length + this.#outputs[actor].length);
  }

  #latest(stamps: readonly Stamp[], duration: bigint, actor: string): Stamp {
    const result: Stamp = { variables: [], delays: [], chains: [] };
    const positions = new Map<number, number>();
    for (const { variables, delays, chains } of stamps) {
      this.meter.spend(variables.length);
      for (let i = 0; i < variables.length; i++) {
        const [at, delay] = [cached(positions, variables[i], () => positions.size), delays[i] + duration];
        if (at < result.delays.length && result.delays[at] >= delay) continue;
        result.variables[at] = variables[i];
        result.delays[at] = delay;
        result.chains[at] = chains[i].through(actor);
      }
    }
    return result;
  }
}

/** `iterationMatrix` takes at least this work, since an actor that cannot overlap itself fires one at a time. */
export function leastMatrixWork({ channels, repetitions }: Dataflow): number {
  const serial = new Set(channels.filter(serializes).map(({ source }) => source));
  return [...serial].reduce((work, actor) => work + repetitions[actor] * (FIRING_WORK + 2), 0);
}

/**
 * The matrix from the tokens `before` an iteration to those `after` it. Each arc is labelled with the actors that
 * cause its delay. The graph must have no deadlock.
 */
export function iterationMatrix(graph: Dataflow, before: TokenVariables, after: TokenVariables, meter: Meter): Matrix {
  const iteration = new Iteration(graph, before, meter);
  iteration.run();
  const [from, to, weight] = [new IntList(), new IntList(), new ColumnBuilder()];
  const [label, labels] = [[] as string[], new Map<ActorChain, string>()];
  for (const [channel, queue] of iteration.queues.entries()) {
    for (const variable of after[channel]) {
      const [{ variables, delays, chains }] = queue.take(1);
      meter.spend(variables.length);
      for (const i of [...variables.keys()].sort((a, b) => variables[a] - variables[b])) {
        from.push(variables[i]);
        to.push(variable);
        weight.push(Value.of(delays[i], iteration.scale));
        label.push(cached(labels, chains[i], ({ actors }) => actors.join(", ")));
      }
    }
  }
  return { from: from.view(), to: to.view(), weight: new Constants(weight.build()), label };
}
