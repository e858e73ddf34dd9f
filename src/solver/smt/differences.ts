/**
 * Difference logic: inequalities x − y ≤ c are the arcs of a graph, and can all hold unless it has a negative circuit.
 * A new arc repairs a potential by Dijkstra's search. Cotton and Maler (2006), "Fast and flexible difference
 * constraint propagation for DPLL(T)". It is exact: the numbers are scaled to whole ones that a double holds.
 */

import type { Budget } from "../../budget/budget";
import { commonDenominator, Value } from "../../numbers/value";
import { Heap } from "../../util/heap";
import { cached } from "../../util/lists";
import type { Inequality } from "./formulas";
import type { Supremum, Theory } from "./theory";

/** `to` − `from` ≤ `weight`, in which one unit stands for the δ that makes a strict bound weak. */
interface Arc {
  readonly from: number;
  readonly to: number;
  readonly weight: number;
  reason: number;
}

/** The node that stands for the constant 0. */
const ORIGIN = 0;
const HEAVIEST_PATH = 2 ** 48;
const LOWEST_POTENTIAL = -(2 ** 52);

function isDifference({ sum }: Inequality): boolean {
  return sum.size === 1 || (sum.size === 2 && [...sum.values()][1].equals(Value.MINUS_ONE));
}

export class Differences implements Theory {
  /** For each inequality: its arc, and that of its negation. */
  readonly #arcs = new Map<Inequality, readonly [Arc, Arc]>();
  readonly #nodes = new Map<number, number>();
  readonly #assumed: Arc[] = [];
  readonly #out: Arc[][] = [[]];
  /** How many δ make one unit: more than a path has arcs. */
  readonly #unit: number;
  readonly #potential: Float64Array;
  /** By node, within one repair: how far it has to fall, and because of which arc. */
  readonly #fall: Float64Array;
  readonly #cause: Arc[] = [];

  /** The theory for just these inequalities, if all are differences of a size that it can hold. */
  static of(inequalities: readonly Inequality[], budget: Budget): Differences | undefined {
    if (!inequalities.every(isDifference)) return undefined;
    const scale = commonDenominator(inequalities.map(({ limit }) => limit));
    const nodes = new Set(inequalities.flatMap(({ sum }) => [...sum.keys()])).size + 2;
    const fits = ({ limit }: Inequality) => (Math.abs(Number(limit.scaled(scale))) + 1) * nodes ** 2 < HEAVIEST_PATH;
    return inequalities.every(fits) ? new Differences(inequalities, scale, nodes, budget) : undefined;
  }

  private constructor(
    inequalities: readonly Inequality[],
    private readonly scale: bigint,
    nodes: number,
    private readonly budget: Budget,
  ) {
    this.#unit = nodes;
    this.#potential = new Float64Array(nodes);
    this.#fall = new Float64Array(nodes);
    for (const inequality of inequalities) {
      const [to, from = ORIGIN] = Array.from(inequality.sum.keys(), (real) =>
        cached(this.#nodes, real, () => this.#out.push([]) - 1),
      );
      const weight = Number(inequality.limit.scaled(scale)) * nodes - Number(inequality.strict);
      this.#arcs.set(inequality, [
        { from, to, weight, reason: -1 },
        { from: to, to: from, weight: -weight - 1, reason: -1 },
      ]);
    }
  }

  get mark(): number {
    return this.#assumed.length;
  }

  undo(mark: number): void {
    while (this.#assumed.length > mark) this.#out[(this.#assumed.pop() as Arc).from].pop();
  }

  assume(inequality: Inequality, holds: boolean, reason: number): number[] | undefined {
    const arc = this.#arcOf(inequality, holds);
    arc.reason = reason;
    this.budget.spend(6);
    const circuit = this.#repair(arc);
    if (circuit) return circuit;
    this.#assumed.push(arc);
    this.#out[arc.from].push(arc);
    if (this.#potential[arc.to] < LOWEST_POTENTIAL) this.#potential.set(this.#distances(this.#out.map(() => 0)));
    return undefined;
  }

  check(): undefined {
    return undefined;
  }

  fits(inequality: Inequality, holds: boolean): boolean {
    const { from, to, weight } = this.#arcOf(inequality, holds);
    return this.#potential[from] + weight >= this.#potential[to];
  }

  /** The least values that are not below 0, moved so that the origin is 0; δ is the largest power of 1/10 that serves. */
  solution(): Map<number, Value> {
    const zeros = this.#out.map(() => 0);
    const depths = Array.from(this.#distances(zeros, true), (distance) => this.#split(distance));
    let fineness = 1;
    for (const { from, to, weight } of this.#assumed) {
      const [main, tiny] = this.#split(weight);
      const [room, need] = [main - depths[from][0] + depths[to][0], tiny - depths[from][1] + depths[to][1]];
      while (need > 0 && room > 0 && need > room * fineness) fineness *= 10;
    }
    const at = (node: number) =>
      Value.of(depths[node][1], fineness).minus(Value.of(depths[node][0])).times(Value.of(1, this.scale));
    return new Map(Array.from(this.#nodes, ([real, node]) => [real, at(node).minus(at(ORIGIN))]));
  }

  supremum(high: number, low: number): Supremum {
    const [from, to] = [this.#nodes.get(low), this.#nodes.get(high)];
    const starts = this.#out.map((_, node) => (node === from ? 0 : Infinity));
    const distance = to === undefined ? Infinity : this.#distances(starts)[to];
    if (distance === Infinity) return { value: Value.TOP, isAttained: false };
    const [main, tiny] = this.#split(distance);
    return { value: Value.of(main, this.scale), isAttained: tiny === 0 };
  }

  #arcOf(inequality: Inequality, holds: boolean): Arc {
    return (this.#arcs.get(inequality) as readonly Arc[])[holds ? 0 : 1];
  }

  /** The weight of a path as `main` − `tiny` · δ. */
  #split(weight: number): [main: number, tiny: number] {
    const tiny = ((-weight % this.#unit) + this.#unit) % this.#unit;
    return [(weight + tiny) / this.#unit, tiny];
  }

  /** Lowers the potential until it admits `added` too; or leaves it, and gives the reasons of a negative circuit. */
  #repair(added: Arc): number[] | undefined {
    const [potential, fall, cause] = [this.#potential, this.#fall, this.#cause];
    const first = potential[added.from] + added.weight - potential[added.to];
    if (first >= 0) return undefined;
    const [heap, touched] = [new Heap(), [added.to]];
    fall[added.to] = first;
    cause[added.to] = added;
    heap.push(added.to, first);
    let work = 20;
    while (heap.size > 0 && fall[added.from] === 0) {
      const priority = heap.leastPriority;
      const node = heap.pop();
      if (priority > fall[node]) continue;
      const [arcs, lowered] = [this.#out[node], potential[node] + priority];
      work += 4 + arcs.length;
      for (const arc of arcs) {
        const needed = lowered + arc.weight - potential[arc.to];
        if (needed >= fall[arc.to]) continue;
        if (fall[arc.to] === 0) touched.push(arc.to);
        fall[arc.to] = needed;
        cause[arc.to] = arc;
        heap.push(arc.to, needed);
      }
    }
    const isCircuit = fall[added.from] < 0;
    for (const node of touched) {
      if (!isCircuit) potential[node] += fall[node];
      fall[node] = 0;
    }
    this.budget.spend(work);
    if (!isCircuit) return undefined;
    const reasons = [added.reason];
    for (let arc = cause[added.from]; arc !== added; arc = cause[arc.from]) reasons.push(arc.reason);
    return reasons;
  }

  /** Shortest distances from these `starts`, along the assumed arcs or against them, by Dijkstra's search. */
  #distances(starts: readonly number[], isBackwards = false): Float64Array {
    const arcs: Arc[][] = isBackwards ? starts.map(() => []) : this.#out;
    if (isBackwards) for (const arc of this.#assumed) arcs[arc.to].push(arc);
    const [distance, heap] = [Float64Array.from(starts), new Heap()];
    const reduced = (node: number) => distance[node] + (isBackwards ? this.#potential[node] : -this.#potential[node]);
    for (const [node, start] of starts.entries()) if (start < Infinity) heap.push(node, reduced(node));
    this.budget.spend(10 * starts.length + 3 * this.#assumed.length);
    while (heap.size > 0) {
      const priority = heap.leastPriority;
      const node = heap.pop();
      if (priority > reduced(node)) continue;
      for (const { from, to, weight } of arcs[node]) {
        const next = isBackwards ? from : to;
        if (distance[node] + weight >= distance[next]) continue;
        distance[next] = distance[node] + weight;
        heap.push(next, reduced(next));
      }
    }
    return distance;
  }
}
