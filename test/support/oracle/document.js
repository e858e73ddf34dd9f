// Reading the parts that all kinds of document share: constants, names, vectors and matrices.

import { EPS, ZERO } from "./numbers.js";
import { parse } from "./syntax.js";

export const entries = (map) => Object.entries(map ?? {});
export const unique = (items) => [...new Set(items)];
export const numbered = (prefix, count) => Array.from({ length: count }, (_, i) => `${prefix}${i + 1}`);

/** A name or a list of names as a list of texts; undefined stays so. */
export const names = (given) => (given === undefined ? undefined : [given].flat().map(String));

export function indexIn(list, name) {
  const index = list.indexOf(String(name));
  if (index < 0) throw new Error(`oracle: ${name} is not one of ${list.join(", ")}`);
  return index;
}

/** JSON text as a document whose numbers are kept as texts, and so exact. */
export const fromJson = (json) =>
  JSON.parse(json.replace(/"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g, (token) => (token[0] === '"' ? token : `"${token}"`)));

/** The function that gives the value of a constant expression, with `overrides` replacing parameters. */
export function constantsOf(document, overrides = {}) {
  const parameters = new Map();
  const value = (name) => {
    if (!parameters.has(name)) throw new Error(`oracle: unknown name ${name}`);
    return parameters.get(name);
  };
  const constant = (source) => parse(source)({ value });
  for (const [name, source] of entries(document.parameters)) {
    parameters.set(name, constant(Object.hasOwn(overrides, name) ? overrides[name] : source));
  }
  return constant;
}

/** A vector written as a list, as a map with the rest ε, or as `all`. */
export function vectorOf(given, labels, constant) {
  if (given === "all") return labels.map(() => ZERO);
  if (Array.isArray(given)) return given.map(constant);
  const vector = labels.map(() => EPS);
  for (const [name, value] of entries(given)) vector[indexIn(labels, name)] = constant(value);
  return vector;
}

/** The rows of a matrix written as lists or as text; undefined for one written as arcs. */
export function rowsOf(matrix) {
  if (typeof matrix !== "string") return Array.isArray(matrix) ? matrix : undefined;
  const rows = matrix.split(/[;\n\]]/).map((row) => row.split(/[\s,[]+/).filter(Boolean));
  return rows.filter((row) => row.length > 0);
}

/** The arcs of a matrix written as arcs, as `[from, to, value, lag]`. */
export const writtenArcs = (matrix) =>
  (matrix.arcs ?? []).map((arc) => (Array.isArray(arc) ? arc : [arc.from, arc.to, arc.value ?? arc.weight, arc.lag]));

/**
 * Any matrix as `{ from, to, value, lag }`, with indices into `sources` and `targets`.
 * A row is the target of its entries, unless `rowIsSource`.
 */
export function arcsOf(matrix, sources, targets, constant, rowIsSource = false) {
  if (matrix === undefined) return [];
  const rows = rowsOf(matrix);
  if (rows) {
    const arc = (from, to, cell) => ({ from, to, value: constant(cell), lag: 1 });
    return rows.flatMap((row, i) => row.map((cell, j) => (rowIsSource ? arc(i, j, cell) : arc(j, i, cell))));
  }
  return writtenArcs(matrix).map(([from, to, value, lag = 1]) => ({
    from: indexIn(sources, from),
    to: indexIn(targets, to),
    value: constant(value),
    lag: Number(constant(lag).n),
  }));
}
