import type { Product } from "./domain";

/** A matrix of doubles as its arcs, with ε and ⊤ as the infinities. */
export interface DoubleMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly weight: Float64Array;
}

/** The product in O(arcs). */
export function sparseProduct({ from, to, weight }: DoubleMatrix): Product<number> {
  return (x, into) => {
    for (let arc = 0; arc < from.length; arc++) {
      const sum = weight[arc] + x[from[arc]];
      // ε + ⊤ is NaN, which is not larger than anything.
      if (sum > into[to[arc]]) into[to[arc]] = sum;
    }
  };
}
