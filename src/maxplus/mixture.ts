import type { Meter } from "../graph/cycles/network";
import { Value } from "../numbers/value";
import { range } from "../util/lists";

const ENTRY_WORK = 20;

/**
 * The weights, not negative and of sum 1, that make the smallest of the weighted averages of `vectors` largest, and
 * that `value`: the solution of a matrix game. Exact, by the simplex method with Bland's rule.
 */
export function bestMixture(vectors: readonly (readonly Value[])[], meter: Meter): { weights: Value[]; value: Value } {
  const [rows, columns] = [vectors[0].length, vectors.length];
  const lift = Value.ONE.minus(vectors.flat().reduce((a, b) => a.min(b)));
  const unit = (row: number) => range(rows).map((slack) => (slack === row ? Value.ONE : Value.ZERO));
  // Maximise the sum of y ≥ 0 with Σ y[j]·(vectors[j][i] + lift) ≤ 1 for each i. The last row holds the prices.
  meter.spend(rows * (rows + columns));
  const tableau = range(rows).map((i) => [...vectors.map((vector) => vector[i].plus(lift)), ...unit(i), Value.ONE]);
  tableau.push([...vectors.map(() => Value.of(-1)), ...unit(-1), Value.ZERO]);
  const basis = range(rows).map((i) => columns + i);
  const last = columns + rows;
  for (let entering = 0; entering >= 0; entering = tableau[rows].findIndex((price) => price.sign < 0)) {
    const room = (i: number) => tableau[i][last].dividedBy(tableau[i][entering]);
    const leaving = range(rows)
      .filter((i) => tableau[i][entering].sign > 0)
      .reduce((a, b) => ((room(a).compare(room(b)) || basis[a] - basis[b]) <= 0 ? a : b));
    const pivot = tableau[leaving].map((entry) => entry.dividedBy(tableau[leaving][entering]));
    for (const [i, row] of tableau.entries()) {
      meter.spend(ENTRY_WORK * last);
      tableau[i] = i === leaving ? pivot : row.map((entry, j) => entry.minus(pivot[j].times(row[entering])));
    }
    basis[leaving] = entering;
  }
  const sum = tableau[rows][last];
  const weights = tableau[rows].slice(columns, last).map((price) => price.dividedBy(sum));
  return { weights, value: Value.ONE.dividedBy(sum).minus(lift) };
}
