/** The matrix between the tokens as a sparse graph: the firings stay in it, and are not multiplied out. */
import { Constants } from "../model/constants";
import { LaggedMatrixBuilder } from "../model/rows";
import { Column } from "../numbers/column";
import { Value } from "../numbers/value";
import type { LinearSystem } from "./equations";
import type { Dataflow } from "./graph";
import { Tokens } from "./tokens";

/** A bound on the variables and on the arcs of `tokenGraph`. */
export const tokenGraphSize = ({ channels, repetitions }: Dataflow): number =>
  channels.reduce(
    (size, { source, target, tokens }) => size + 2 * tokens + repetitions[source] + repetitions[target],
    0,
  );

/**
 * For a graph without phases. The variables are the `tokens`, and after them the ends of the firings. An arc into a
 * firing is labelled with its actor.
 */
export function tokenGraph(graph: Dataflow): LinearSystem & { readonly tokens: readonly string[] } {
  const { actors, channels, repetitions } = graph;
  const numbering = new Tokens(false);
  const { before } = numbering.around(graph);
  const tokens = numbering.states;
  const states = [...tokens];
  const firstFiring = repetitions.map((count) => {
    const first = states.length;
    for (let i = 0; i < count; i++) states.push(`#${first + i}`);
    return first;
  });
  const arcs = new LaggedMatrixBuilder();
  for (const [i, { source, target, produced, consumed, tokens: count }] of channels.entries()) {
    const { name, times } = actors[target];
    const taken = consumed.total(repetitions[target]);
    /** `from` gives the tokens from the position `first` up to `end`, which are taken or else left for the next iteration. */
    const give = (from: number, first: number, end: number, lag: number) => {
      for (let at = first; at < Math.min(end, taken); at = consumed.total(consumed.firingOf(at) + 1)) {
        arcs.add(from, firstFiring[target] + consumed.firingOf(at), { value: times[0] }, lag, name);
      }
      for (let at = Math.max(first, taken); at < end; at++)
        arcs.add(from, before[i][at - taken], { value: Value.ZERO }, lag);
    };
    for (let token = 0; token < count; token++) give(before[i][token], token, token + 1, 1);
    for (let firing = 0; firing < repetitions[source]; firing++) {
      give(firstFiring[source] + firing, count + produced.total(firing), count + produced.total(firing + 1), 0);
    }
  }
  const start = new Float64Array(states.length).fill(-Infinity, tokens.length);
  return { states, tokens, A: arcs.build(), start: new Constants(new Column(start)) };
}
