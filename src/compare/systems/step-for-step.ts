/** The proof by a relation between modes and variables that every step preserves. */
import { cached, range } from "../../base/lists";
import { Random } from "../../base/random";
import { type Term, visitTerm } from "../../expression/term";
import type { Fn } from "../../machine/machine";
import { termsOf } from "../../machine/test";
import type { Budget } from "../../search/budget";
import { Solver } from "../../solver/solver";
import type { Finding, Method, Question, Side } from "../question";
import { sharesInputs } from "../runs/traits";
import { Cells } from "./cells";
import { describeRelation } from "./describe";
import { Induction, Obligations } from "./induction";
import { banKey, Pairing } from "./pairing";
import { type Form, Relation } from "./relation";
import { Ties } from "./ties";

const MOST_NAMED_TERMS = 200;
/** Where steps have several answers: how often each form is tried afresh, and with how many bans each time. */
const FRESH_STARTS = 3;
const MOST_BANS = 24;

/** `term` with each leaf of the kind `op` read from the cells from `first` on; undefined if it has other leaves. */
function overCells(term: Term, op: "state" | "next", first: number): Term | undefined {
  if ("index" in term) return term.op === op ? { op: "state", index: first + term.index } : undefined;
  if (term.op === "constant") return term;
  const args = ("args" in term ? term.args : [term.arg]).map((arg) => overCells(arg, op, first));
  if (!args.every((arg) => arg !== undefined)) return undefined;
  return term.op === "scale" ? { ...term, arg: args[0] } : { op: term.op, args };
}

/** The compound expressions of a model that read only its state: one model may store what the other computes. */
function namedTerms({ machine }: Side, first: number): Term[] {
  if (machine.automaton) return [];
  const { updates, outputs, resets, tests, settings } = machine.parts();
  const rowsOf = (fn: Fn) => (fn.kind === "program" ? fn.terms : []);
  const roots = new Set([
    ...[...updates, ...outputs, ...resets].flatMap(rowsOf),
    ...tests.flatMap(termsOf),
    ...settings,
  ]);
  const found: Term[] = [];
  for (const root of roots) {
    visitTerm(root, (part) => {
      const isPlain =
        !("args" in part || "arg" in part) ||
        (part.op === "sum" && part.args.length === 2 && part.args[1].op === "constant");
      const term =
        isPlain || found.length >= MOST_NAMED_TERMS
          ? undefined
          : (overCells(part, "state", first) ?? overCells(part, "next", first));
      if (term) found.push(term);
    });
  }
  return found;
}

/** Each cell equal to its namesake or, if some has none, to the one at its position; undefined if the counts differ. */
function likeForLike(cells: Cells): Ties | undefined {
  const { border, count } = cells;
  if (count - border !== border - 1) return undefined;
  const namesakes = cells.namesakes();
  const byName = namesakes.lastIndexOf(-1) === 0;
  const leader = Int32Array.from(range(count));
  for (let cell = 1; cell < border; cell++) leader[byName ? namesakes[cell] : border + cell - 1] = cell;
  return Ties.equal(leader);
}

/** From the cheapest to the richest. */
function* formsFor(cells: Cells): Generator<Form> {
  const template = likeForLike(cells);
  if (template) yield { template };
  yield {};
  const { smaller, larger } = cells.question;
  const definitions = [...namedTerms(smaller, 1), ...namedTerms(larger, cells.border)];
  yield { definitions };
  yield { definitions, bounds: true };
  yield { definitions, bounds: true, split: true };
}

/** The tries with one form and one seed. It outlives a share of work, so that the next one goes on from there. */
interface Course {
  /** The keys of modes that led to a dead end, and are not paired again. */
  readonly banned: Set<string>;
  /** `forced` if no step had several answers, so that another seed would end the same way. */
  end?: "forced" | "exhausted";
}

function relationOf(
  form: Form,
  course: Course,
  seed: number,
  obligations: Obligations,
  budget: Budget,
): Relation | undefined {
  const { banned } = course;
  while (!course.end) {
    const relation = new Relation(obligations.cells, form, budget);
    const pairing = new Pairing(relation, banned, new Random(seed), budget);
    const stuck = new Induction(relation, pairing, obligations).run();
    if (!stuck) return relation;
    if (!pairing.hadChoice && banned.size === 0) course.end = "forced";
    else if (!stuck.place || banned.size >= MOST_BANS) course.end = "exhausted";
    else banned.add(banKey(stuck.place, stuck.place.isStart));
  }
  return undefined;
}

const courses = new WeakMap<Question, Map<number, Course>>();

function attempt(question: Question, budget: Budget): Finding {
  const cells = new Cells(question);
  const obligations = new Obligations(cells, new Solver(budget));
  const bySeed = cached(courses, question, () => new Map<number, Course>());
  for (let start = 0; start < FRESH_STARTS; start++) {
    let position = 0;
    for (const form of formsFor(cells)) {
      const seed = FRESH_STARTS * position++ + start;
      if (start > 0 && bySeed.get(seed - 1)?.end !== "exhausted") continue;
      const course = cached(bySeed, seed, (): Course => ({ banned: new Set() }));
      const relation = relationOf(form, course, seed, obligations, budget);
      if (relation) return { kind: "holds", relation: () => describeRelation(relation) };
    }
  }
  return { kind: "open" };
}

export const STEP_FOR_STEP: Method = {
  name: "step-for-step proof",
  applies: (question) => !question.abstract && sharesInputs(question),
  attempt,
};
