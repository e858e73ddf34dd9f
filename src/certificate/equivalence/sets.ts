/** A relation between systems with sets of starts or resets, from one between the systems that read these as inputs. */

import type { Budget } from "../../budget/budget";
import type { Question } from "../../equivalence/question";
import { coupled } from "../../equivalence/sets/coupling";
import { Cells, type Control } from "../../equivalence/systems/cells";
import type { Start } from "../../machine/machine";
import type { Place, Relation } from "./obligations";

/**
 * The files answer a start with its own values. The coupled system may also answer with the fixed values of another
 * start, which is the same only if all starts agree on them.
 */
function copiesEachStart({ relation, smaller, larger }: Question, partners: readonly number[]): boolean {
  const fixed = ({ state, free }: Start, i: number) =>
    i < 0 || free.includes(i) || !state.at(i).isFinite ? undefined : String(state.at(i));
  const agree = (variable: number) =>
    new Set(smaller.machine.starts.map((start) => fixed(start, partners[variable]))).size <= 1;
  return relation === "bisimulation" || larger.machine.starts.every(({ free }) => free.every(agree));
}

/** `find` looks for a relation between models without sets. */
export function withSets(
  question: Question,
  find: (question: Question, budget: Budget) => Relation | undefined,
  budget: Budget,
): Relation | undefined {
  if ([question.smaller, question.larger].some(({ machine }) => machine.automaton || machine.feedback))
    return undefined;
  const { question: derived, partners, origins } = coupled(question, budget);
  const [ours, theirs] = origins;
  const hasSameCells = `${new Cells(derived).names}` === `${new Cells(question).names}`;
  if (!ours || !theirs || !hasSameCells) return undefined;
  const found = find(derived, budget);
  // Where the variables are equal, the answer has the values of the start, whichever start they were taken from.
  if (!found || !(found.partners || copiesEachStart(question, partners))) return undefined;
  const back = (modes: readonly number[], control: Control) => ({ ...control, mode: modes[control.mode] });
  const places = found.places.map(
    ({ own, other, ...rest }): Place => ({ ...rest, own: own && back(ours, own), other: other && back(theirs, other) }),
  );
  const controls = found.controls?.map(([own, other]) => [back(ours, own), back(theirs, other)] as const);
  return {
    places: places.filter(({ own }) => own?.mode !== -1),
    controls: controls?.filter(([own]) => own.mode !== -1),
    partners,
  };
}
