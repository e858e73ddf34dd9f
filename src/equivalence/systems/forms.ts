/** The forms of relation worth trying on two models, with the claims that their own equations suggest. */

import { combineTerms, type Term, visitTerm } from "../../expression/term";
import type { Arcs } from "../../graph/arcs";
import { Equalities, KIND } from "../../invariant/equalities";
import { cellTerm, type Dominance } from "../../invariant/guess";
import { asShifted } from "../../machine/linear";
import type { Fn } from "../../machine/machine";
import { termsOf } from "../../machine/test";
import { Value } from "../../numbers/value";
import { leavesOf, mergeOverlapping } from "../../performance/terms";
import { cached, range, subsets } from "../../util/lists";
import type { Side } from "../question";
import type { Cells } from "./cells";
import type { Form } from "./relation";

const MOST_NAMED_TERMS = 200;
const MOST_EXTREMA = 8;
/** The terms for the ranks of a pool grow as 2 to the power of its size. */
const POOL = { least: 2, most: 6 };
const MOST_DOMINANCES = 20_000;

/** `term` with each leaf of the kind `op` read from the cells from `first` on; undefined if it has other leaves. */
function overCells(term: Term, op: "state" | "next", first: number): Term | undefined {
  if ("index" in term) return term.op === op ? { op: "state", index: first + term.index } : undefined;
  if (term.op === "constant") return term;
  const args = ("args" in term ? term.args : [term.arg]).map((arg) => overCells(arg, op, first));
  if (!args.every((arg) => arg !== undefined)) return undefined;
  return term.op === "scale" ? { ...term, arg: args[0] } : { op: term.op, args };
}

/** The functions of a machine, and the terms of its conditions and its controller. */
function contentsOf({ machine }: Side): { functions: Fn[]; terms: Term[] } {
  const { updates, outputs, resets, tests, settings } = machine.parts();
  const functions = [...new Set([...updates, ...outputs, ...resets])];
  const rows = functions.flatMap((fn) => (fn.kind === "program" ? fn.terms : []));
  return { functions, terms: [...new Set([...rows, ...tests.flatMap(termsOf), ...settings])] };
}

/** A cell plus a constant, as an argument of a maximum or minimum. */
type Rival = readonly [cell: number, weight: Value];

function rivalsInRows({ from, to, weight, lag }: Arcs, { machine }: Side): Rival[][] {
  const rows = new Map<number, Rival[]>();
  for (const [arc, variable] of from.entries()) {
    cached(rows, to[arc], () => []).push([machine.memory.cell(variable, lag?.[arc] ?? 1), weight.at(arc)]);
  }
  return [...rows.values()];
}

/** That one argument of a maximum or minimum is never below another: one model may have a term that the other lacks. */
function dominances(side: Side, first: number): Dominance[] {
  const { functions, terms } = contentsOf(side);
  const groups = functions.flatMap((fn) =>
    fn.kind === "matrices" ? fn.terms.flatMap(({ state }) => rivalsInRows(state, side)) : [],
  );
  const rivalOf = (term: Term): Rival[] => {
    const [leaf, weight] = asShifted(term) ?? [term, Value.ZERO];
    return leaf.op === "state" || leaf.op === "next" ? [[leaf.index, weight]] : [];
  };
  for (const root of terms)
    visitTerm(root, (part) => (part.op === "max" || part.op === "min") && groups.push(part.args.flatMap(rivalOf)));
  const found: Dominance[] = [];
  for (const rivals of groups.map((group) => group.filter(([, weight]) => weight.isFinite))) {
    for (const [cell, own] of rivals) {
      if (found.length >= MOST_DOMINANCES) return found;
      for (const [under, other] of rivals)
        found.push({ cell: first + cell, under: first + under, gap: other.minus(own) });
    }
  }
  return found;
}

/** The compound expressions of a model that read only its state: one model may store what the other computes. */
function namedTerms(side: Side, first: number): Term[] {
  const found: Term[] = [];
  for (const root of contentsOf(side).terms) {
    visitTerm(root, (part) => {
      const isPlain = !("args" in part || "arg" in part) || asShifted(part) !== undefined;
      const term =
        isPlain || found.length >= MOST_NAMED_TERMS
          ? undefined
          : (overCells(part, "state", first) ?? overCells(part, "next", first));
      if (term) found.push(term);
    });
  }
  return found;
}

/** The first few maxima and minima of cells that the two models compute. */
export function extremaOf(cells: Cells): Term[] {
  const { smaller, larger } = cells.question;
  const found = new Map<string, Term>();
  for (const term of [...namedTerms(smaller, 1), ...namedTerms(larger, cells.border)]) {
    if (term.op !== "max" && term.op !== "min") continue;
    const read = term.args.flatMap((arg) => ("index" in arg ? [arg.index] : []));
    if (read.length === term.args.length) found.set(`${term.op}${read.sort()}`, term);
  }
  return [...found.values()].slice(0, MOST_EXTREMA);
}

/** The sets of cells that conditions compare with each other as they are, such as the machines that share some jobs. */
function poolsOf({ machine }: Side, first: number): number[][] {
  const isPlain = (term: Term): boolean =>
    term.op === "state" || ((term.op === "max" || term.op === "min") && term.args.every(isPlain));
  const compared = machine
    .parts()
    .tests.map(termsOf)
    .filter((terms) => terms.every(isPlain));
  const pools = mergeOverlapping(compared.map((terms) => terms.flatMap(leavesOf).map(({ index }) => first + index)));
  return pools.filter(({ length }) => length >= POOL.least && length <= POOL.most);
}

/** The earliest cell of each pool, the second earliest, and so on. They stay the same however ties are broken. */
export function ranksOf({ question, border }: Cells): Term[] {
  const latestOf = (cells: number[]) => combineTerms("max", cells.map(cellTerm));
  return [...poolsOf(question.smaller, 1), ...poolsOf(question.larger, border)].flatMap((pool) =>
    pool.map((_, rank) => combineTerms("min", Array.from(subsets(pool, rank + 1), latestOf))),
  );
}

/** Each cell equal to its namesake or, if some has none, to the one at its position; undefined if the counts differ. */
function likeForLike(cells: Cells): Equalities | undefined {
  const { border, count } = cells;
  if (count - border !== border - 1) return undefined;
  const namesakes = cells.namesakes();
  const byName = namesakes.lastIndexOf(-1) === 0;
  const leader = Int32Array.from(range(count));
  for (let cell = 1; cell < border; cell++) leader[byName ? namesakes[cell] : border + cell - 1] = cell;
  // An automaton never holds ⊤, and has no step defined from there.
  const { smaller, larger } = cells.question;
  const hasAutomaton = smaller.machine.automaton || larger.machine.automaton;
  return Equalities.equal(leader, hasAutomaton ? KIND.epsilon | KIND.finite : KIND.any);
}

/** From the cheapest to the richest. */
export function* formsFor(cells: Cells): Generator<Form> {
  const template = likeForLike(cells);
  if (template) yield { template };
  yield {};
  const { smaller, larger } = cells.question;
  const plain = { definitions: [], dominances: [...dominances(smaller, 1), ...dominances(larger, cells.border)] };
  yield plain;
  const definitions = [...namedTerms(smaller, 1), ...namedTerms(larger, cells.border)];
  if (definitions.length > 0) yield { definitions };
  yield { ...plain, bounds: true };
  yield { ...plain, definitions, bounds: true, split: true };
}
