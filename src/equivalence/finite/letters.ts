import type { Automaton } from "../../automata/automaton";
import { relabel } from "../../automata/transform";
import type { Side } from "../question";

/** An automaton over the letters of a side's machine, as one over those of the question. */
export function overQuestion(automaton: Automaton, { letter }: Side): Automaton {
  const ofQuestion = new Int32Array(automaton.letterCount);
  for (let i = 0; i < letter.length; i++) if (letter[i] >= 0) ofQuestion[letter[i]] = i;
  return relabel(automaton, ofQuestion, letter.length);
}
