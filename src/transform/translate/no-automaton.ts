import type { Move } from "../../machine/machine";
import type { System } from "../../model/model";
import { UserError } from "../../util/errors";
import { quoted } from "../../util/text";

/** The refusal of a translation to a max-plus automaton. */
export const noAutomaton = (reason: string, hint?: string): UserError =>
  new UserError(`cannot translate this model to a max-plus automaton: ${reason}`, hint);

function described({ origin, choice, to }: Move, { choices, modes }: System): string {
  const way =
    "index" in origin
      ? `${origin.kind} ${origin.index + 1}`
      : `${origin.kind === "remain" ? "remaining in" : "entering"} ${quoted(modes[to].name)}`;
  return choice < 0 ? way : `${way} with the choice ${quoted(choices[choice])}`;
}

/** `where` says after what the two moves are possible, such as `in mode "a"`. */
export const twoRuns = (system: System, where: string, letter: number, first: Move, second: Move): UserError =>
  noAutomaton(
    `it must not have more than one run per word, but ${where} the letter ${quoted(system.alphabet[letter])} can be read by ` +
      `${described(first, system)} or by ${described(second, system)}`,
    "an automaton has one output per word; make these two exclude each other",
  );

export const twoStarts = (system: System, letter: number): UserError =>
  noAutomaton(
    `it must not have more than one run per word, but two initial pairs can read the letter ${quoted(system.alphabet[letter])}`,
    "an automaton has one output per word; give initial one mode and one state",
  );
