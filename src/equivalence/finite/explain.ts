import type { Round } from "../../automata/relation";
import { quoted } from "../../util/text";
import { type Mismatch, OTHER_ROLE, type Role } from "../question";

/** One of the two automata of a game, as the user knows it. */
export interface Player {
  readonly role: Role;
  readonly states: readonly string[];
  readonly final: Uint8Array;
}

/** A long game is shown by this many rounds at its start, and as many at its end. */
const SHOWN = 6;

function sentence(
  round: Round,
  before: Round | undefined,
  players: Record<Role, Player>,
  letters: readonly string[],
): string {
  const [mover, other] = [players[round.mover], players[OTHER_ROLE[round.mover]]];
  const name = (player: Player, state: number) => quoted(player.states[state]);
  const several = round.answers > 1 ? `, the best of its ${round.answers} answers` : "";
  if (!before) {
    const answer = round.answers === 0 ? "has no initial state" : `starts in ${name(other, round.answer)}${several}`;
    return `${mover.role} starts in ${name(mover, round.to)}; ${other.role} ${answer}`;
  }
  const [from, theirs] = before.mover === round.mover ? [before.to, before.answer] : [before.answer, before.to];
  const letter = quoted(letters[round.letter]);
  const answer =
    round.answers === 0
      ? `has no move on ${letter} from ${name(other, theirs)}`
      : `follows to ${name(other, round.answer)}${several}`;
  return `${mover.role} moves on ${letter} from ${name(mover, from)} to ${name(mover, round.to)}; ${other.role} ${answer}`;
}

/** The rounds of a lost game in words. `players` has the automata by their places in the game. */
export function explainRounds(
  rounds: readonly Round[],
  players: Record<Role, Player>,
  letters: readonly string[],
): Mismatch {
  const say = (i: number) => sentence(rounds[i], rounds[i - 1], players, letters);
  const skipped = Math.max(rounds.length - 2 * SHOWN, 0);
  const explanation = rounds.flatMap((_, i) => {
    if (skipped < 2 || i < SHOWN || i >= SHOWN + skipped) return say(i);
    return i === SHOWN ? `… ${skipped} more moves …` : [];
  });
  const last = rounds[rounds.length - 1];
  const [mover, other] = [players[last.mover], players[OTHER_ROLE[last.mover]]];
  if (last.answers > 0) {
    const ends = [
      `${mover.role}'s ${quoted(mover.states[last.to])}`,
      `${other.role}'s ${quoted(other.states[last.answer])}`,
    ];
    const [final, notFinal] = mover.final[last.to] ? ends : ends.toReversed();
    explanation.push(`${final} is final, and ${notFinal} is not`);
  }
  return { word: rounds.slice(1, -1).map(({ letter }) => letters[letter]), role: mover.role, explanation };
}
