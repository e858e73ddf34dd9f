/** Constants, expressions, vectors and matrices as parts of a document. */

import type { Condition, Expr } from "../../expression/ast";
import { printCondition, printExpression } from "../../expression/print";
import type { Constant, Constants } from "../../model/constants";
import type { Matrix } from "../../model/model";
import { type Value, withPoint } from "../../numbers/value";
import { Grid, Lines, mapOf, type Node, Numeral, type Scalar } from "./document";

/** A matrix is written in rows if no side is longer than this, and it is either tiny or not sparse. */
const LONGEST_ROW = 16;
const TINY_CELLS = 36;
const LEAST_DENSITY = 1 / 4;
const LARGEST_PLAIN = 1e15;

function valueNode(value: Value): Scalar {
  const decimal = value.toDecimal();
  return decimal === undefined ? value.toFraction() : new Numeral(decimal);
}

export const oneOrList = (names: readonly string[]): Node => (names.length === 1 ? names[0] : names);

export const expressionNode = (expr: Expr): Scalar =>
  expr.op === "value" ? valueNode(expr.value) : printExpression(expr);

export const conditionNode = (condition: Condition): Scalar =>
  condition.op === "bool" ? condition.value : printCondition(condition);

export const constantNode = ({ value, formula }: Constant): Scalar =>
  formula ? expressionNode(formula) : valueNode(value);

/** `constantNode` of entry `i`, without BigInts where it is a short decimal. */
export function constantNodeAt(constants: Constants, i: number): Scalar {
  const { mantissa, places } = constants.values;
  if (!(Math.abs(mantissa[i]) < LARGEST_PLAIN) || constants.formulas.has(i)) return constantNode(constants.at(i));
  return places[i] === 0 ? mantissa[i] : new Numeral(withPoint(String(mantissa[i]), places[i]));
}

/** Whether each entry is the plain number 0. */
export const isAllZero = ({ values, formulas }: Constants): boolean =>
  formulas.size === 0 && values.mantissa.every((mantissa) => mantissa === 0);

/** A vector as a map from names to its entries, without those that are ε. */
export function vectorNode(vector: Constants, names: readonly string[]): Map<string, Node> {
  const entries = new Map<string, Node>();
  for (let i = 0; i < names.length; i++) if (!vector.isAbsent(i)) entries.set(names[i], constantNodeAt(vector, i));
  return entries;
}

/** The matrix in rows, if that is the clearer form and loses nothing. */
function gridOf({ from, to, weight, lag, label }: Matrix, rows: number, columns: number): Grid | undefined {
  const cells = rows * columns;
  if (cells === 0 || Math.max(rows, columns) > LONGEST_ROW) return undefined;
  if (cells > TINY_CELLS && from.length < cells * LEAST_DENSITY) return undefined;
  if (lag?.some((steps) => steps !== 1) || label?.some(Boolean)) return undefined;
  const grid = Array.from({ length: rows }, () => new Array<Scalar>(columns).fill("eps"));
  for (let arc = 0; arc < from.length; arc++) {
    if (weight.isAbsent(arc)) continue;
    if (grid[to[arc]][from[arc]] !== "eps") return undefined;
    grid[to[arc]][from[arc]] = constantNodeAt(weight, arc);
  }
  return new Grid(grid);
}

/** A matrix whose rows and columns have these names, in rows or as `arcs`. */
export function matrixNode(matrix: Matrix, rows: readonly string[], columns: readonly string[]): Node {
  const arcAt = (arc: number): Node => {
    const [from, to, value] = [columns[matrix.from[arc]], rows[matrix.to[arc]], constantNodeAt(matrix.weight, arc)];
    const lag = matrix.lag && matrix.lag[arc] !== 1 ? matrix.lag[arc] : undefined;
    if (matrix.label?.[arc]) return mapOf({ from, to, value, lag, name: matrix.label[arc] });
    return lag === undefined ? [from, to, value] : [from, to, value, lag];
  };
  return gridOf(matrix, rows.length, columns.length) ?? mapOf({ arcs: new Lines(matrix.from.length, arcAt) });
}
