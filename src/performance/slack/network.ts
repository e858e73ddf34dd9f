/** A repeated word as one graph, with a node for each event at each step of the repetition. */

import type { Budget } from "../../budget/budget";
import type { RatioGraph } from "../../graph/cycles/network";
import { graphOf, reachable, shortestPath } from "../../graph/graph";
import { Column } from "../../numbers/column";
import { UserError } from "../../util/errors";
import { grouped, LIMITS } from "../../util/limits";
import { cached, gather, IntList, positionsWhere } from "../../util/lists";
import { quoted } from "../../util/text";
import type { EventArc, Repetition } from "./repetition";

/** Some copies of the model's arcs. `transit` is the lag, so a cycle ratio is a time per step. */
export interface Unfolded extends RatioGraph {
  readonly transit: Int32Array;
  /** The position in `EventNetwork.arcs` of what each arc is a copy of. */
  readonly original: Int32Array;
}

const select = ({ nodes, from, to, weight, transit, original }: Unfolded, arcs: Int32Array): Unfolded => ({
  nodes,
  from: gather(from, arcs),
  to: gather(to, arcs),
  weight: weight.select(arcs),
  transit: gather(transit, arcs),
  original: gather(original, arcs),
});

/** Node `step · events + event` is that event at that step. */
export class EventNetwork {
  readonly events: readonly string[];
  readonly arcs: EventArc[] = [];
  /** Whether every event starts finite and is an output, so that each circuit counts whatever other arcs there are. */
  readonly isWhole: boolean;
  readonly all: Unfolded;
  /** The nodes that are finite for their own part, and those that an output reads at the end of a word. */
  readonly #sources: number[] = [];
  readonly #sinks: number[] = [];
  /** By arc of `all`: whether it reads a finite start. */
  readonly #readsStart = new IntList();

  constructor({ events, steps, started, counted }: Repetition, wordLength: number, budget: Budget) {
    this.events = events;
    const count = events.length;
    const size = steps.reduce((sum, { arcs }) => sum + arcs.length + count, 0);
    if (size > LIMITS.derivedArcs) {
      throw new UserError(`the repeated steps are past the limit of ${grouped(LIMITS.derivedArcs)} arcs and events`);
    }
    budget.spend(size);
    const [from, to, original] = [new IntList(), new IntList(), new IntList()];
    const positions = new Map<EventArc, number>();
    for (const [k, step] of steps.entries()) {
      for (const arc of step.arcs) {
        const earlier = (((k - arc.lag) % steps.length) + steps.length) % steps.length;
        from.push(earlier * count + arc.from);
        to.push(k * count + arc.to);
        original.push(steps.length === 1 ? this.#add(arc) : cached(positions, arc, () => this.#add(arc)));
        this.#readsStart.push(Number(arc.lag > k && started[arc.from]));
      }
      const shown = (k + 1) % wordLength === 0 ? step.shown : [];
      for (const event of [...step.fed, ...counted]) this.#sources.push(k * count + event);
      for (const event of [...shown, ...counted]) this.#sinks.push(k * count + event);
    }
    const weight = Column.of(this.arcs.map((arc) => arc.weight)).select(original.view());
    const transit = original.view().map((arc) => this.arcs[arc].lag);
    this.all = {
      nodes: count * steps.length,
      from: from.view(),
      to: to.view(),
      weight,
      transit,
      original: original.view(),
    };
    this.isWhole = steps.length === 1 && started.every(Boolean) && new Set(this.#sinks).size === count;
  }

  #add(arc: EventArc): number {
    if (arc.weight.isTop) {
      const [from, to] = [arc.from, arc.to].map((event) => quoted(this.events[event]));
      throw new UserError(`the arc from ${from} to ${to} takes the time ⊤, and slack needs finite times`);
    }
    return this.arcs.push(arc) - 1;
  }

  /** 1 for each node that lies on a path from something finite to an output. Only there does a circuit set the pace. */
  relevant(removed = -1): Uint8Array {
    const { nodes, original } = this.all;
    if (this.isWhole) return new Uint8Array(nodes).fill(1);
    const kept = positionsWhere(original.length, (arc) => original[arc] !== removed);
    const [from, to] = [gather(this.all.from, kept), gather(this.all.to, kept)];
    const started = to.filter((_, i) => this.#readsStart.items[kept[i]]);
    const live = reachable(graphOf(nodes, from, to), [...this.#sources, ...started]);
    return reachable(graphOf(nodes, to, from), this.#sinks).map((seen, node) => seen & live[node]);
  }

  /** The arcs, by their positions in `arcs`, of one path from something finite to the relevant `node` and on to an output. */
  pathThrough(node: number): number[] {
    const { nodes: outside, from, to, original } = this.all;
    const starts = Array.from(positionsWhere(from.length, (arc) => this.#readsStart.items[arc] === 1));
    const walk = (tails: Int32Array, heads: Int32Array, entries: readonly number[], owners: readonly number[]) => {
      const all = [
        [...tails, ...entries.map(() => outside)],
        [...heads, ...entries],
      ].map((ends) => Int32Array.from(ends));
      const graph = graphOf(outside + 1, all[0], all[1]);
      const arcs = (shortestPath(graph, outside, node) ?? []).map((arc) => graph.order[arc]);
      return arcs.flatMap((arc) => original[arc < from.length ? arc : owners[arc - from.length]] ?? []);
    };
    return [
      ...walk(from, to, [...starts.map((arc) => to[arc]), ...this.#sources], starts),
      ...walk(to, from, this.#sinks, []),
    ];
  }

  /** The arcs between nodes that are not relevant. No circuit has both kinds. */
  leftOut(): Unfolded {
    const { from, to } = this.all;
    const relevant = this.relevant();
    return select(
      this.all,
      positionsWhere(from.length, (arc) => (relevant[from[arc]] | relevant[to[arc]]) === 0),
    );
  }

  /** The arcs between relevant nodes, once arc number `removed` of `arcs` is gone. */
  graph(removed = -1): Unfolded {
    const { from, to, original } = this.all;
    const relevant = this.relevant(removed);
    const isKept = (arc: number) => original[arc] !== removed && (relevant[from[arc]] & relevant[to[arc]]) === 1;
    return select(this.all, positionsWhere(from.length, isKept));
  }
}
