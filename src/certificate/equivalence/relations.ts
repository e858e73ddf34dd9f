/** The relations that the proofs of `check-equiv` rest on, over the models as they were given. */

import type { KnownEvidence } from "../../equivalence/evidence";
import type { Question } from "../../equivalence/question";
import { Runner } from "../../equivalence/runs/runner";
import { Cells } from "../../equivalence/systems/cells";
import { forEachEarlierValue } from "../../machine/memory";
import { EXACT } from "../../maxplus/domain";
import { range } from "../../util/lists";
import { type Claim, learned, upToShift } from "../claims";
import { all, compared, same } from "../terms";
import type { Place, Relation } from "./obligations";

type Evidence<Kind> = Extract<KnownEvidence, { kind: Kind }>;

/** Each cell of one side is the same term as its namesake, which lets a solver take the two models for one. */
export function identity(question: Question): Relation {
  const { border } = new Cells(question);
  const { machine } = question.smaller;
  const claim: Claim = (cells) => all(range(border - 1).map((i) => same(cells[1 + i], cells[border + i])));
  const choices = machine.initialChoice < 0 ? [-1] : range(machine.choices.length);
  const controls = range(machine.ignoresMode ? 1 : machine.modes.length).flatMap((mode) =>
    choices.map((choice) => ({ mode, choice })),
  );
  return { places: [{ claim }], controls: controls.map((control) => [control, control]) };
}

function sameEquations(question: Question, { modes, variables }: Evidence<"same-equations">): Relation {
  const { smaller, larger } = question;
  const { border } = new Cells(question);
  const pairs = Array.from(variables, (own, other) => [own, other]);
  forEachEarlierValue(larger.machine.memory, (cell, _newer, variable, lag) => {
    const own = variables[variable];
    if (lag <= smaller.machine.memory.depth[own]) pairs.push([smaller.machine.memory.cell(own, lag), cell]);
  });
  const claim: Claim = (cells) =>
    all(pairs.map(([own, other]) => compared(cells[1 + own], "==", cells[border + other])));
  const controls = modes.map(
    ([own, other]) =>
      [
        { mode: own, choice: -1 },
        { mode: other, choice: -1 },
      ] as const,
  );
  return { places: [{ claim }], controls, partners: variables };
}

function kInduction(question: Question, { depth, invariants, controls }: Evidence<"k-induction">): Relation {
  const cells = new Cells(question);
  const [ours, theirs] = [question.smaller, question.larger].map((side) => Runner.of(side, EXACT).start());
  const starts = ours.flatMap(({ config: own }) =>
    theirs.map(({ config: other }): Place => ({ own, other, claim: upToShift(cells.of({ own, other }), () => false) })),
  );
  const places = Array.from(
    invariants,
    ([location, invariant]): Place => ({ ...controls[location], claim: learned(invariant) }),
  );
  return { depth, places: [...starts, ...places] };
}

/** Undefined for evidence that is about derived models. */
export function relationOf(question: Question, evidence: KnownEvidence | undefined): Relation | undefined {
  switch (evidence?.kind) {
    case "relation":
      return {
        places: evidence.relation.places.map(({ own, other, invariant }) => ({
          own,
          other,
          isAlone: !other,
          claim: learned(invariant),
        })),
      };
    case "k-induction":
      return kInduction(question, evidence);
    case "same-equations":
      return sameEquations(question, evidence);
    default:
      return undefined;
  }
}
