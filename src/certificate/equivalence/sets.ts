/** A relation between systems with sets of starts or resets, from one between the systems that read these as inputs. */

import type { Budget } from "../../budget/budget";
import type { Question } from "../../equivalence/question";
import { coupled } from "../../equivalence/sets/coupling";
import { Cells } from "../../equivalence/systems/cells";
import type { Start } from "../../machine/machine";
import { indexByName } from "../../util/text";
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

/** By cell of `derived`: the cell of `given` with its name on the same side. Undefined unless they have the same. */
function cellsIn(given: Cells, derived: Cells): number[] | undefined {
  const keysOf = ({ names, border }: Cells) => names.map((name, cell) => `${cell < border} ${name}`);
  const index = indexByName(keysOf(given));
  const cells = keysOf(derived).map((key) => index.get(key) ?? -1);
  return given.count === derived.count && !cells.includes(-1) ? cells : undefined;
}

/** `find` looks for a relation between models without sets. */
export function withSets(
  question: Question,
  find: (question: Question, budget: Budget) => Relation | undefined,
  budget: Budget,
): Relation | undefined {
  if ([question.smaller, question.larger].some(({ machine }) => machine.automaton)) return undefined;
  const { question: derived, partners, origins } = coupled(question, budget);
  const positions = cellsIn(new Cells(question), new Cells(derived));
  const found = positions && find(derived, budget);
  if (!positions || !found) return undefined;
  // Where partners are equal, the answer has the values of the start, whichever start they were taken from.
  const areEqual = partners.every((partner, i) => found.partners && (partner < 0 || found.partners[i] === partner));
  if (!areEqual && !copiesEachStart(question, partners)) return undefined;
  const [ours, theirs] = origins;
  const places = found.places
    .filter(({ own }) => !own || ours[own.mode])
    .map(
      ({ own, other, isAlone, claim }): Place => ({
        own: own && ours[own.mode],
        other: other && theirs[other.mode],
        isAlone,
        claim: (cells) => claim(positions.map((cell) => cells[cell])),
      }),
    );
  const controls = found.controls?.flatMap(([a, b]) => {
    const [own, other] = [ours[a.mode], theirs[b.mode]];
    return own && other ? [[own, other] as const] : [];
  });
  return { places, controls, partners };
}
