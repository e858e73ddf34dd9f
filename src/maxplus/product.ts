import type { Arcs } from "../graph/arcs";
import { constantsIn, type Domain, type Product } from "./domain";
import { planStar } from "./star";

/** The product with a matrix whose arcs have no lags: the domain's own if it has one, else arc by arc. */
export function productIn<T>(domain: Domain<T>, arcs: Arcs, rows: number, columns: number): Product<T> {
  const { from, to } = arcs;
  if (from.length === 0) return () => {};
  const fast = domain.product?.(arcs, rows, columns);
  if (fast) return fast;
  const weight = constantsIn(domain, arcs.weight);
  return (x, into) => {
    for (let arc = 0; arc < from.length; arc++) {
      const entry = x[from[arc]];
      if (!domain.isEpsilon?.(entry)) into[to[arc]] = domain.max(into[to[arc]], domain.plus(weight[arc], entry));
    }
  };
}

/** Replaces x by `arcs`* ⊗ x, in place. The matrix must have no positive circuit. */
export function starIn<T>(domain: Domain<T>, arcs: Arcs, size: number): (x: T[]) => void {
  const { from, to } = arcs;
  if (from.length === 0) return () => {};
  const { order, offset, passes } = planStar(size, arcs);
  const weight = constantsIn(domain, arcs.weight);
  return (x) => {
    for (let stage = 0; stage < passes.length; stage++) {
      for (let left = passes[stage], changed = true; left > 0 && changed; left--) {
        changed = false;
        for (let i = offset[stage]; i < offset[stage + 1]; i++) {
          const arc = order[i];
          if (domain.isEpsilon?.(x[from[arc]])) continue;
          const before = x[to[arc]];
          x[to[arc]] = domain.max(before, domain.plus(weight[arc], x[from[arc]]));
          changed ||= left > 1 && !domain.equals?.(before, x[to[arc]]);
        }
      }
    }
  };
}
