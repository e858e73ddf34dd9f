/** The parts that invariants are made of, as formulas over the cells of a state. */

import { KIND, kindOf } from "../invariant/equalities";
import type { LocationInvariant } from "../invariant/location-guesses";
import type { Value } from "../numbers/value";
import { all, compared, constant, ofKinds, shifted, TRUE, termText } from "./terms";

export type Claim = (cells: readonly string[]) => string;

/** Cell 0 is the number 0. */
export const learned =
  ({ equalities, facts }: LocationInvariant): Claim =>
  (cells) => {
    const { kinds, leader } = equalities;
    const tied = (cell: number) =>
      leader[cell] === cell || kinds[cell] === KIND.epsilon
        ? TRUE
        : compared(cells[cell], "==", shifted(cells[leader[cell]], equalities.offset(cell)));
    return all([
      ...cells.flatMap((text, cell) => (cell === 0 ? [] : [ofKinds(text, kinds[cell]), tied(cell)])),
      ...facts.map(({ cell, relation, term }) => compared(cells[cell], relation, termText(term, cells))),
    ]);
  };

/** That the cells have these `values`, with one amount added to all that `move`. */
export const upToShift =
  (values: readonly Value[], moves: (cell: number) => boolean): Claim =>
  (cells) => {
    const anchor = values.findIndex((value, cell) => value.isFinite && moves(cell));
    return all(
      values.map((value, cell) => {
        if (!value.isFinite || cell === anchor) return ofKinds(cells[cell], kindOf(value));
        return compared(
          cells[cell],
          "==",
          moves(cell) ? shifted(cells[anchor], value.minus(values[anchor])) : constant(value),
        );
      }),
    );
  };
