import { Column, ColumnBuilder } from "../numbers/column";
import { gather, IntList } from "../util/lists";

/**
 * A sparse max-plus matrix as its arcs, each from cause (column) to effect (row), in any order. Parallel arcs
 * combine by max, and what has no arc is ε.
 */
export interface Arcs {
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly weight: Column;
  /** How many steps back each arc reads. Absent where every arc reads what its matrix normally does. */
  readonly lag?: Int32Array;
}

export const NO_ARCS: Arcs = { from: new Int32Array(), to: new Int32Array(), weight: Column.filled(0, 0) };

/** The arcs for which `keep` holds; `arcs` itself if that is all of them. */
export function filterArcs(arcs: Arcs, keep: (arc: number) => boolean): Arcs {
  const count = arcs.from.length;
  let first = 0;
  while (first < count && keep(first)) first++;
  if (first === count) return arcs;
  const kept = new IntList();
  for (let arc = 0; arc < count; arc++) if (arc < first || keep(arc)) kept.push(arc);
  return selectArcs(arcs, kept.view());
}

export function selectArcs(arcs: Arcs, indices: ArrayLike<number>): Arcs {
  return {
    from: gather(arcs.from, indices),
    to: gather(arcs.to, indices),
    weight: arcs.weight.select(indices),
    lag: arcs.lag && gather(arcs.lag, indices),
  };
}

/** The sum ⊕ of matrices without lags. */
export function joinArcs(parts: readonly Arcs[]): Arcs {
  const filled = parts.filter((part) => part.from.length > 0);
  if (filled.length <= 1) return filled[0] ?? NO_ARCS;
  const [from, to, weight] = [new IntList(), new IntList(), new ColumnBuilder()];
  for (const part of filled) {
    for (let arc = 0; arc < part.from.length; arc++) {
      from.push(part.from[arc]);
      to.push(part.to[arc]);
      weight.pushFrom(part.weight, arc);
    }
  }
  return { from: from.view(), to: to.view(), weight: weight.build() };
}
