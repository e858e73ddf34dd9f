import { gather } from "../base/lists";
import type { Product } from "./domain";
import { groupBy } from "./graph";

/** A matrix of doubles as its arcs, with ε and ⊤ as the infinities. */
export interface DoubleMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly weight: Float64Array;
}

/** The product row by row, in O(rows + arcs). */
export function sparseProduct({ rows, from, to, weight }: DoubleMatrix): Product<number> {
  const { offset, order } = groupBy(to, rows);
  const column = gather(from, order);
  const entry = new Float64Array(order.length);
  for (let i = 0; i < order.length; i++) entry[i] = weight[order[i]];
  return (x, into) => {
    for (let row = 0, arc = 0; row < rows; row++) {
      let best = into[row];
      for (const end = offset[row + 1]; arc < end; arc++) {
        const sum = entry[arc] + x[column[arc]];
        // ε + ⊤ is NaN, which is not larger than anything.
        if (sum > best) best = sum;
      }
      into[row] = best;
    }
  };
}
