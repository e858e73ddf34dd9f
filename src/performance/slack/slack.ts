/**
 * How much room a linear model has at a period T. Once each arc weighs its time less T times its lag, the cycle time
 * is at most T exactly if no circuit is positive; so every figure is a cycle ratio or a longest path in that graph.
 */

import type { Budget } from "../../budget/budget";
import { CycleRatios, largestCycleRatio } from "../../graph/cycles/ratios";
import { plus } from "../../graph/distances";
import { groupBy } from "../../graph/graph";
import type { Timetable } from "../../model/model";
import { Column } from "../../numbers/column";
import { commonDenominator, Value } from "../../numbers/value";
import { gather, positionsWhere } from "../../util/lists";
import { Buffers } from "./buffers";
import type { EventNetwork, Unfolded } from "./network";
import { RecoveryTimes, type SharedMatrix } from "./recovery";
import { cycleTimesWithout } from "./without";

export interface SlackRequest {
  /** The cycle time, unless given. */
  readonly period?: Value;
  /** Asks for the recovery times of this timetable. */
  readonly recovery?: Timetable;
}

export interface SlackFigures {
  readonly cycleTime: Value;
  readonly period: Value;
  readonly marginPerArc: Value;
  /** By arc of the network. Where the cycle time is above T it is negative, or ε if no cut of that arc is enough. */
  readonly slack: readonly Value[];
  /** By critical arc. */
  readonly without: ReadonlyMap<number, Value>;
  /** Absent if the cycle time is above T, since the timetable is then not kept even without a delay. */
  readonly recovery?: SharedMatrix;
}

/** The slack of an arc with any number of copies: each circuit's room, shared among the times that it passes that arc. */
function slackByRatio(reduced: Unfolded, arc: number, budget: Budget): Value {
  const transit = reduced.original.map((each) => Number(each === arc));
  return largestCycleRatio({ ...reduced, transit }, budget).ratio.negated();
}

/** The slowest circuit that does not count, if there is one: an event on it, and its time per step. */
export function slowestLeftOut(network: EventNetwork, budget: Budget): { event: string; cycleTime: Value } | undefined {
  if (network.isWhole) return undefined;
  const ratios = new CycleRatios(network.leftOut(), budget);
  const leader = ratios.largest();
  if (leader < 0) return undefined;
  const node = ratios.graph.from[ratios.circuit(leader)[0]];
  return { event: network.events[node % network.events.length], cycleTime: ratios.ratio(leader) };
}

export function slackFiguresOf(network: EventNetwork, request: SlackRequest, budget: Budget): SlackFigures {
  const graph = network.graph();
  const { nodes, from, to, original, transit } = graph;
  budget.task = "finding the cycle time";
  const ratios = new CycleRatios(graph, budget);
  const cycleTime = ratios.ratio(ratios.largest());
  const period = request.period ?? cycleTime;
  // A period of ε means that no circuit has a lag, and then any period will do.
  const pace = period.isFinite ? period : Value.ZERO;
  const weight = Column.of(graph.weight.toArray().map((time, arc) => time.minus(pace.times(Value.of(transit[arc])))));
  const reduced = { ...graph, weight };
  const means = new CycleRatios({ nodes, from, to, weight }, budget);
  budget.task = "removing each critical arc";
  const without = cycleTimesWithout(network, graph, ratios, budget);
  const figures = { cycleTime, period, marginPerArc: means.ratio(means.largest()).negated(), without };
  const onCircuits = positionsWhere(from.length, (arc) => means.component[from[arc]] === means.component[to[arc]]);
  const slack = network.arcs.map(() => Value.TOP);
  budget.task = "finding the slack of each arc";
  if (cycleTime.compare(period) > 0) {
    for (const arc of onCircuits) slack[original[arc]] = Value.EPSILON;
    for (const [arc, rest] of without) if (rest.compare(period) <= 0) slack[arc] = slackByRatio(reduced, arc, budget);
    return { ...figures, slack };
  }
  const times = Array.from(request.recovery?.times.values() ?? [], ({ value }) => value);
  const buffers = new Buffers(means, commonDenominator(times, weight.denominator), times, budget);
  const recovery = request.recovery && new RecoveryTimes(network, graph, buffers, request.recovery);
  const into = groupBy(to, nodes, onCircuits);
  for (let node = 0; node < nodes; node++) {
    const closing = into.order.subarray(into.offset[node], into.offset[node + 1]);
    if (closing.length === 0 && !recovery) continue;
    buffers.searchFrom(node, recovery ? undefined : Array.from(gather(from, closing)));
    for (const arc of closing) {
      const own = buffers.ofArc[arc];
      slack[original[arc]] = buffers.valueAt(from[arc] === node ? own : plus(own, buffers.distances.to[from[arc]]));
    }
    recovery?.add(node);
  }
  const copies = groupBy(original, slack.length, onCircuits).offset;
  for (const arc of slack.keys())
    if (copies[arc + 1] - copies[arc] > 1) slack[arc] = slackByRatio(reduced, arc, budget);
  return { ...figures, slack, recovery: recovery?.matrix() };
}
