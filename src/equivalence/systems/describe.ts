/** Relations and configurations in words. */

import { type Expr, literal, named } from "../../expression/ast";
import { printExpression } from "../../expression/print";
import type { Term } from "../../expression/term";
import { KIND } from "../../invariant/equalities";
import { cellTerm, type Fact, shiftedTerm } from "../../invariant/guess";
import { Value } from "../../numbers/value";
import { range } from "../../util/lists";
import type { Question, RelatedPair, Side } from "../question";
import type { Cells, Control } from "./cells";
import type { Place, Relation } from "./relation";

export const controlText = ({ machine }: Side, { mode, choice }: Control): string =>
  choice < 0 ? machine.modes[mode] : `${machine.modes[mode]} (chose ${machine.choices[choice]})`;

/** `own` names something of the smaller side, and `other` of the larger. */
export const pairFor = ({ smaller }: Question, own: string, other: string, note?: string): RelatedPair =>
  smaller.role === "left" ? { left: own, right: other, note } : { left: other, right: own, note };

const cellName = (cells: Cells, cell: number): string => `${cells.sideOf(cell).role}.${cells.names[cell]}`;

function exprOf(term: Term, cells: Cells): Expr {
  if ("index" in term) return named(cellName(cells, term.index));
  if ("args" in term) return { op: term.op, args: term.args.map((arg) => exprOf(arg, cells)) };
  if (term.op === "constant") return literal(term.value);
  const arg = exprOf(term.arg, cells);
  return term.factor.equals(Value.ONE) ? arg : { op: "mul", left: literal(term.factor), right: arg };
}

/** By the bits of `KIND`, for a cell that is tied to no earlier one. */
const KIND_TEXTS = ["", "== eps", "is finite", "< top", "== top", "is not finite", "> eps"];

function claimsOf({ invariant: { equalities, facts }, other }: Place, cells: Cells): string[] {
  const text = ({ cell, relation, term }: Fact) =>
    `${cell === 0 ? "0" : cellName(cells, cell)} ${relation} ${printExpression(exprOf(term, cells))}`;
  const tied = range(other ? cells.count : cells.border).flatMap((cell) => {
    const [leader, kinds] = [equalities.leader[cell], equalities.kinds[cell]];
    if (cell === 0) return [];
    if (leader !== cell && kinds !== KIND.epsilon && kinds !== KIND.top) {
      return text({ cell, relation: "==", term: shiftedTerm(cellTerm(leader), equalities.offset(cell)) });
    }
    return kinds === KIND.any ? [] : `${cellName(cells, cell)} ${KIND_TEXTS[kinds]}`;
  });
  return tied.concat(facts.map(text));
}

/** Each place as its modes and all that is claimed of its cells. */
export function describeRelation({ places, cells }: Relation): RelatedPair[] {
  const { smaller, larger } = cells.question;
  return places.map((place) => {
    const [own, other] = [
      controlText(smaller, place.own),
      place.other ? controlText(larger, place.other) : "(not needed)",
    ];
    const note = place.isStart
      ? `at the start: ${claimsOf(place, cells).join(", ")}`
      : claimsOf(place, cells).join(", ");
    return pairFor(cells.question, own, other, note);
  });
}
