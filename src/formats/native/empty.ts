/** The key `empty` of an automaton: the labels that are empty moves. */
import { Constants } from "../../model/constants";
import type { Mpa, Nfa } from "../../model/model";
import { quoted } from "../../util/text";
import { EMPTY_MOVE, LOOKS_EMPTY, nfaWithoutEmptyMoves, withoutEmptyMoves } from "../common/empty-moves";
import type { Problems } from "../common/problems";
import type { Names } from "./names";
import type { Values } from "./values";

export type AutomatonBody = Omit<Mpa, "parameters"> | Omit<Nfa, "parameters">;

/** For a file without the key. */
export function warnOfEmptyLetters(alphabet: Names, problems: Problems): void {
  for (const [position, letter] of alphabet.list.entries()) {
    if (letter !== "" && !LOOKS_EMPTY.test(letter)) continue;
    const message = `${quoted(letter)} is read as a letter, since the key "empty" does not list it`;
    const hint = `for an empty move, add empty: [${quoted(letter)}]; for a letter, add empty: []`;
    problems.warn(alphabet.offsetOf(position), "EMPTY_LETTER", message, hint);
  }
}

/** The new weights are sums at the present parameters, so those parameters are fixed like the ones behind a lag. */
export function removeEmptyMoves(body: AutomatonBody, values: Values): AutomatonBody {
  const { problems } = values;
  if (!body.transitions.letter.includes(EMPTY_MOVE)) return body;
  if (body.kind === "nfa") return { ...body, ...nfaWithoutEmptyMoves(body, problems) };
  const { states, initial, final, transitions } = body;
  for (const { formulas } of [initial, final, transitions.weight])
    for (const formula of formulas.values()) values.stepsOf(formula);
  const weight = transitions.weight.values;
  const removed = withoutEmptyMoves(
    { states, initial: initial.values, final: final.values, transitions, weight },
    problems,
    "positive weight",
  );
  return {
    ...body,
    initial: new Constants(removed.initial),
    transitions: { ...removed.transitions, weight: new Constants(removed.weight) },
  };
}
