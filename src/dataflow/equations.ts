/** A dataflow graph as equations between its firings. Tokens are lags, so their number adds nothing. */
import { Budget } from "../budget/budget";
import { toIdentifiers } from "../expression/identifiers";
import { Constants } from "../model/constants";
import type { Matrix } from "../model/model";
import { LaggedMatrixBuilder } from "../model/rows";
import { ColumnBuilder } from "../numbers/column";
import { Value } from "../numbers/value";
import { grouped, LIMITS } from "../util/limits";
import { quoted } from "../util/text";
import { type Channel, type Dataflow, firingCounts, labelOf } from "./graph";
import type { Steady } from "./liveness";
import { SelfTimedSchedule } from "./schedule";
import { Unfolding, unfoldingSize } from "./unfold";

/** x(k) = A ⊗ x(k−1), with lags. */
export interface LinearSystem {
  readonly states: readonly string[];
  readonly A: Matrix;
  readonly start: Constants;
}

/** A firing after the prologue, counted from there, may not start before `time`. */
interface Release {
  readonly actor: number;
  readonly firing: number;
  readonly time: Value;
  readonly channel?: Channel;
}

/** What the prologue leaves to the later firings: its last starts, and the tokens that it has not used. */
function releasesOf(written: Dataflow, { prologue }: Steady): Release[] {
  const { starts, ends } = new SelfTimedSchedule(written, new Budget()).reach(prologue);
  const releases = starts.flatMap((own, actor): Release[] =>
    own.length > 0 ? [{ actor, firing: 0, time: own[own.length - 1] }] : [],
  );
  for (const channel of written.channels) {
    const { source, target, produced, consumed, tokens } = channel;
    for (const [giver, time] of ends[source].entries()) {
      const firing = consumed.firingOf(tokens + produced.total(giver)) - prologue[target];
      if (produced.at(giver) > 0 && firing >= 0 && firing < Infinity)
        releases.push({ actor: target, firing, time, channel });
    }
  }
  return releases;
}

/**
 * A variable is the end of one firing of the iteration, and starts at 0. Two more are added where they are needed:
 * `start` is 0 before step 1 and ε from then on, and `prologue` is 0 at step 1 alone. Arcs that in the first `steps`
 * steps only read initial tokens are left out.
 */
export function firingEquations(written: Dataflow, steady: Steady, steps: number): LinearSystem {
  const { graph, prologue } = steady;
  const { actors, repetitions } = graph;
  const counts = firingCounts(graph);
  const total = (list: readonly number[]) => list.reduce((sum, count) => sum + count, 0);
  if (unfoldingSize(graph, repetitions) > LIMITS.derivedArcs || total(counts) + total(prologue) > LIMITS.variables) {
    const limits = `${grouped(LIMITS.variables)} firings or ${grouped(LIMITS.derivedArcs)} arcs`;
    graph.origin.fail(
      "LIMIT",
      `the equations of one iteration are past the limit of ${limits}`,
      "its period and its buffers can still be analysed",
    );
  }
  const unfolding = new Unfolding(graph, repetitions, new Budget());
  const { from, to, transit, firstNode, nodes } = unfolding;
  const names = actors.flatMap(({ name }, actor) =>
    Array.from({ length: counts[actor] }, (_, i) => (counts[actor] === 1 ? name : `${name}_${i + 1}`)),
  );
  const times = actors.flatMap((actor, a) =>
    Array.from({ length: counts[a] }, (_, i) => actor.times[i % actor.phases]),
  );
  const arcs = new LaggedMatrixBuilder();
  const add = (source: number, target: number, weight: Value, lag: number, channel?: Channel) => {
    if (lag > Math.max(steps, 1)) return;
    if (lag > LIMITS.lag) {
      const message = `the channel ${quoted(channel?.name ?? "")} holds more than ${grouped(LIMITS.lag)} iterations`;
      (channel ?? graph).origin.fail("LIMIT", `${message}, which is past the limit on a lag`);
    }
    arcs.add(source, target, { value: weight }, lag, channel ? labelOf(channel) : "");
  };
  for (let arc = 0; arc < from.length; arc++) {
    const channel = unfolding.channelOf(arc);
    if (!channel && from[arc] === to[arc]) continue;
    const weight = channel ? times[to[arc]] : times[to[arc]].minus(times[from[arc]]);
    add(from[arc], to[arc], weight, transit.mantissa[arc], channel);
  }
  const releases = releasesOf(written, steady).filter(({ time }) => time.sign > 0);
  const overlapping = [...actors.keys()].filter((actor) => !unfolding.serializer[actor]);
  const start = releases.length + overlapping.length > 0 ? names.push("start") - 1 : -1;
  for (const actor of overlapping) add(start, firstNode[actor], times[firstNode[actor]], 1);
  const pulse = releases.length > 0 ? names.push("prologue") - 1 : -1;
  if (pulse >= 0) add(start, pulse, Value.ZERO, 1);
  for (const { actor, firing, time, channel } of releases) {
    const node = firstNode[actor] + (firing % counts[actor]);
    add(pulse, node, time.plus(times[node]), Math.floor(firing / counts[actor]), channel);
  }
  const values = new ColumnBuilder(nodes);
  for (let i = 0; i < names.length; i++) values.pushDecimal(i === pulse ? -Infinity : 0);
  return { states: toIdentifiers(names), A: arcs.build(), start: new Constants(values.build()) };
}
