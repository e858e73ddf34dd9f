import { type Expr, lagged, maxOf, sumOf } from "../../expression/ast";
import { exprOf } from "../../model/constants";
import type { Matrix } from "../../model/model";
import { pmatrix } from "../../numbers/latex";
import { cached, range } from "../../util/lists";
import { expression } from "./math";

/** A wider or taller matrix would not fit on a page. */
export const LONGEST_SIDE = 20;

export const constant = (expr: Expr): string => expression(expr, () => undefined);

/** The `arcs` of `matrix` in rows and columns. Parallel arcs show as their maximum. */
export function matrixOf(
  { from, to, weight }: Matrix,
  rows: number,
  columns: number,
  arcs = range(from.length),
): string {
  const cells = new Map<number, Expr[]>();
  for (const arc of arcs) cached(cells, to[arc] * columns + from[arc], (): Expr[] => []).push(exprOf(weight.at(arc)));
  return pmatrix(range(rows).map((i) => range(columns).map((j) => constant(maxOf(cells.get(i * columns + j) ?? [])))));
}

/** Adds each arc of `matrix` to the terms of its row, as the variable of its column plus its weight. */
export function addTerms(matrix: Matrix | undefined, columns: readonly string[], lag: number, into: Expr[][]): void {
  for (let arc = 0; matrix && arc < matrix.from.length; arc++) {
    if (matrix.weight.isAbsent(arc)) continue;
    const variable = lagged(columns[matrix.from[arc]], matrix.lag?.[arc] ?? lag);
    into[matrix.to[arc]].push(sumOf([variable, exprOf(matrix.weight.at(arc))]));
  }
}
