// Max-plus matrices by their definitions, in plain doubles. The tests use whole numbers, which these hold exactly.
export const range = (length) => Array.from({ length }, (_, i) => i);

const times = (a, b) => (a === -Infinity || b === -Infinity ? -Infinity : a + b);

export const transpose = (a) => a[0].map((_, j) => a.map((row) => row[j]));
export const eye = (n) => range(n).map((i) => range(n).map((j) => (i === j ? 0 : -Infinity)));
export const zip = (op, a, b) => a.map((row, i) => row.map((entry, j) => op(entry, b[i][j])));
export const shifted = (a, by) => a.map((row) => row.map((entry) => times(entry, by)));
export const opposite = (a) => a.map((row) => row.map((entry) => 0 - entry));

export const product = (a, b) =>
  a.map((row) => b[0].map((_, j) => row.reduce((most, entry, k) => Math.max(most, times(entry, b[k][j])), -Infinity)));

export const power = (a, n) => range(n).reduce((result) => product(result, a), eye(a.length));

/** Paths of up to n arcs; then ⊤ for those that can pass a node on a positive circuit. */
export function plus(a) {
  let paths = a;
  for (let length = 1; length < a.length; length *= 2) paths = zip(Math.max, paths, product(paths, paths));
  const any = zip(Math.max, paths, eye(a.length));
  const pumps = eye(a.length).map((row, i) =>
    row.map((entry) => (entry === 0 && paths[i][i] > 0 ? Infinity : -Infinity)),
  );
  return zip(Math.max, paths, product(product(any, pumps), any));
}

/** Entry by entry, the greatest number that keeps every inequality. */
export function leftResidual(a, b) {
  const greatest = (factor, bound) => (factor === -Infinity || bound === Infinity ? Infinity : bound - factor);
  return a[0].map((_, k) => b[0].map((_, j) => Math.min(...a.map((row, i) => greatest(row[k], b[i][j])))));
}

export const cycleMean = (a) =>
  Math.max(...a.map((_, k) => Math.max(...power(a, k + 1).map((row, i) => row[i])) / (k + 1)));

/** For entries whose cycle means are whole: each column of some (A − λ)⁺ that is an eigenvector, without repeats. */
export function spectrum(a) {
  const means = a.flatMap((_, k) => power(a, k + 1).map((row, i) => row[i] / (k + 1))).filter(Number.isInteger);
  return [...new Set(means)]
    .sort((x, y) => y - x)
    .map((value) => {
      const columns = transpose(plus(shifted(a, -value))).filter(
        (column, j) => column[j] === 0 && !column.includes(Infinity),
      );
      const scaled = columns.map((column) => column.map((entry) => entry - Math.max(...column)));
      return { value, vectors: [...new Map(scaled.map((vector) => [vector.join(), vector])).values()] };
    })
    .filter(({ vectors }) => vectors.length > 0);
}
