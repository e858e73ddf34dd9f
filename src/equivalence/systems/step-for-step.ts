/** The proof by a relation between modes and variables that every step preserves. */

import type { Budget } from "../../budget/budget";
import { Solver } from "../../solver/smt/solver";
import { cached } from "../../util/lists";
import { Random } from "../../util/random";
import { provedBy } from "../evidence";
import type { Finding, Method, Question } from "../question";
import { sharesInputs } from "../runs/traits";
import { Cells } from "./cells";
import { describeRelation } from "./describe";
import { formsFor } from "./forms";
import { Induction, Obligations } from "./induction";
import { banKey, Pairing } from "./pairing";
import { type Form, Relation } from "./relation";

/** Where steps have several answers: how often each form is tried afresh, and with how many bans each time. */
const FRESH_STARTS = 3;
const MOST_BANS = 24;

/** The tries with one form and one seed. It outlives a share of work, so that the next one goes on from there. */
interface Tries {
  /** The keys of modes that led to a dead end, and are not paired again. */
  readonly banned: Set<string>;
  /** `forced` if no step had several answers, so that another seed would end the same way. */
  end?: "forced" | "exhausted";
}

function relationOf(
  form: Form,
  tries: Tries,
  seed: number,
  obligations: Obligations,
  budget: Budget,
): Relation | undefined {
  const { banned } = tries;
  while (!tries.end) {
    const relation = new Relation(obligations.cells, form, budget);
    const pairing = new Pairing(relation, banned, new Random(seed), budget);
    const stuck = new Induction(relation, pairing, obligations).run();
    if (!stuck) return relation;
    if (!pairing.hadChoice && banned.size === 0) tries.end = "forced";
    else if (!stuck.place || banned.size >= MOST_BANS) tries.end = "exhausted";
    else banned.add(banKey(stuck.place, stuck.place.isStart));
  }
  return undefined;
}

const triesByQuestion = new WeakMap<Question, Map<number, Tries>>();

function attempt(question: Question, budget: Budget): Finding {
  const cells = new Cells(question);
  const obligations = new Obligations(cells, new Solver(budget));
  const bySeed = cached(triesByQuestion, question, () => new Map<number, Tries>());
  for (let start = 0; start < FRESH_STARTS; start++) {
    let position = 0;
    for (const form of formsFor(cells)) {
      const seed = FRESH_STARTS * position++ + start;
      if (start > 0 && bySeed.get(seed - 1)?.end !== "exhausted") continue;
      const tries = cached(bySeed, seed, (): Tries => ({ banned: new Set() }));
      const relation = relationOf(form, tries, seed, obligations, budget);
      if (relation) return { ...provedBy({ kind: "relation", relation }), relation: () => describeRelation(relation) };
    }
  }
  return { kind: "open" };
}

export const STEP_FOR_STEP: Method = {
  name: "step-for-step proof",
  applies: (question) => !question.abstract && sharesInputs(question),
  attempt,
};
