import { visitTerm } from "../expression/term";
import { cached } from "../util/lists";
import type { Fn } from "./machine";

const known = new WeakMap<Fn, number>();

function sizeOf(fn: Fn): number {
  if (fn.kind === "matrices") {
    return fn.terms.reduce(
      (sum, { state, input }) => sum + fn.rows + state.to.length + input.to.length,
      fn.a0.to.length,
    );
  }
  let size = 0;
  for (const term of fn.terms) visitTerm(term, () => size++);
  return size;
}

/** About how many operations it takes to apply `fn` once: what to charge a `Budget`. */
export const workOf = (fn: Fn): number => cached(known, fn, sizeOf);
