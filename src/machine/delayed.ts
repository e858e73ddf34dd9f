/** A step in which some events happen later than their equations say. */

import { graphOf, stronglyConnected } from "../graph/graph";
import { starIn } from "../maxplus/product";
import { Value } from "../numbers/value";
import type { Compiled, Evaluator } from "./evaluate";
import type { Fn } from "./machine";

/** By variable: a finite amount of at least 0. */
export type Delays = ReadonlyMap<number, Value>;

/** `update`, with each delay added to what its event would be after the others, and passed on within the step. */
export function delayed<T>(evaluator: Evaluator<T>, update: Fn, delays: Delays): Compiled<T> {
  const { domain } = evaluator;
  const later = (time: T, delay?: Value) => (delay ? domain.plus(time, domain.constant(delay)) : time);
  if (update.kind === "program") {
    return (state, input) => {
      const next = update.terms.map(() => domain.constant(Value.EPSILON));
      for (const row of update.order)
        next[row] = later(evaluator.term(update.terms[row])({ state, next, input }), delays.get(row));
      return next;
    };
  }
  const { rows, a0 } = update;
  const { component } = stronglyConnected(graphOf(rows, a0.from, a0.to));
  const close = starIn(domain, a0, rows);
  return (state, input) => {
    const next = [...evaluator.apply(update, state, input)];
    for (const [event, delay] of [...delays].sort(([a], [b]) => component[a] - component[b])) {
      next[event] = later(next[event], delay);
      close(next);
    }
    return next;
  };
}
